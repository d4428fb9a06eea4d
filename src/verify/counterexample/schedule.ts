// Turns a path of the proof into a list of scans, and finds a time for each scan.
import { HOUR_MS } from '../../model/numbers.js';
import { CLOCK_BIT_PERIODS_MS } from '../../logic/ladder/plc.js';
import { LONGEST_SCENARIO_MS } from '../../sim/scenario/steps.js';
import { NOW } from '../model/clock.js';
import type { Answers, Timing } from '../model/oracle.js';
import { FINISH } from '../model/environment.js';
import type { Edge, Graph } from '../search/graph.js';

/** A timer that began in the scan of index `from`, and whether it must have run out. */
export interface Deadline {
  readonly from: number;
  readonly afterMs: number;
  readonly hasPassed: boolean;
}

export interface Constraints {
  readonly answers: Answers;
  readonly deadlines: readonly Deadline[];
}

/** One scan of a counterexample. */
export interface PlannedScan extends Constraints {
  readonly command: 'stop' | 'finish' | 'job' | 'restart' | null;
  /** An index into `Jobs.all`: the job in this scan, or the one that its command enters. */
  readonly job: number;
  /** A scan that changes nothing, and so lets time pass before this one. */
  readonly waitScan: Constraints | null;
}

/** Which job of a set to try: the first, second or last. Neighbours and ends differ the most. */
export const PICKS = [0, 1, -1];

/** A path as scans, each with a job from its set. A job that is there at power-up needs no scan. */
export function scansOf(graph: Graph, whole: readonly Edge[], pick: number): PlannedScan[] {
  const { jobs } = graph.system.environment;
  const path = whole.filter((edge) => !graph.isWaitScan(edge));
  const picked: number[] = [];
  let job: number | null = null;
  // A set of jobs is at its narrowest just before the next job.
  for (const [at, { to, record, isPowerCut }] of [...path.entries()].reverse()) {
    const members = jobs.membersOf(to.state.runtime.job);
    job ??= members.at(PICKS[pick++ % PICKS.length] ?? 0) ?? members[0] ?? 0;
    picked[at] = job;
    if (record === null && !isPowerCut) job = null;
  }

  const scans: PlannedScan[] = [];
  let begunIn: readonly (number | undefined)[] = [];
  for (const [at, edge] of path.entries()) {
    const job = picked[at] ?? 0;
    const deadline = ([timing, hasPassed]: readonly [Timing, boolean]): Deadline[] => {
      const from = begunIn[timing.sinceMs - 1];
      const afterMs = timing.byJob?.[job] ?? timing.maxMs;
      return from === undefined ? [] : [{ from, afterMs, hasPassed }];
    };
    const constraintsOf = (one: Edge): Constraints => ({
      answers: graph.answersOf(one),
      deadlines: one.timings.flatMap(deadline),
    });
    const waitScan = graph.waitScanAt(edge.from);
    const scan = {
      ...constraintsOf(edge),
      job,
      waitScan: waitScan ? constraintsOf(waitScan) : null,
    };
    begunIn = edge.starts.map((start) => (start === NOW ? scans.length : begunIn[start - 1]));
    const isAtPowerUp = edge.record === null && scans.length === 0 && at < path.length - 1;
    if (!isAtPowerUp) scans.push({ ...scan, command: commandOf(edge, scan.answers) });
  }
  return scans;
}

function commandOf({ record, isHalt, isPowerCut }: Edge, answers: Answers): PlannedScan['command'] {
  if (record === null) return isPowerCut ? 'restart' : 'job';
  if (isHalt) return 'stop';
  return answers.get(FINISH) ? 'finish' : null;
}

/** Times that have a solution settle in a few passes. Times that have none only ever move later. */
const MOST_PASSES = 40;

export interface Relaxation {
  /** Several scans may come at one instant. */
  readonly allowsSameInstant?: true;
  /**
   * A clock bit may be on where the proof had it off, since the proof also says off if either would
   * do.
   */
  readonly allowsClockBitOn?: true;
}

/**
 * The earliest time for each scan, in scan periods, at which its timers and clock bits are as the
 * path needs them. Null if the presets allow no such times.
 */
export function schedule(
  scans: readonly PlannedScan[],
  periodMs: number,
  { allowsSameInstant, allowsClockBitOn }: Relaxation,
): number[] | null {
  const times = scans.map(() => 0);
  const timeOf = (at: number): number => times[at] ?? 0;
  let isSettled = true;
  const noSooner = (at: number, time: number): void => {
    if (timeOf(at) >= time) return;
    times[at] = time;
    isSettled = false;
  };

  const place = ({ answers, deadlines, waitScan }: PlannedScan, at: number): void => {
    // A command gets a scan of its own, ahead of the one that was due anyway.
    const gap = at === 0 || scans[at - 1]?.command ? 0 : 1;
    // The simulator takes no command before its first scan, so only later scans may share an
    // instant.
    noSooner(at, timeOf(at - 1) + (allowsSameInstant && at > 1 ? 0 : gap));
    for (const { from, afterMs, hasPassed } of deadlines) {
      if (hasPassed) noSooner(at, timeOf(from) + Math.ceil(afterMs / periodMs));
    }
    for (const [address, clockBitMs] of Object.entries(CLOCK_BIT_PERIODS_MS)) {
      const half = Math.floor((timeOf(at) * periodMs) / (clockBitMs / 2));
      const isOn = half % 2 === 1;
      if (answers.get(address) !== !isOn || (isOn && allowsClockBitOn)) continue;
      noSooner(at, Math.ceil(((half + 1) * clockBitMs) / 2 / periodMs));
    }

    const time = timeOf(at);
    const isAfterWaitScan = time > timeOf(at - 1) + gap;
    if (isAfterWaitScan && !waitScan && at > 0) noSooner(at - 1, time - gap);
    for (const [running, until] of [
      [deadlines, time],
      [isAfterWaitScan ? (waitScan?.deadlines ?? []) : [], time - 1],
    ] as const) {
      for (const { from, afterMs, hasPassed } of running) {
        if (!hasPassed) noSooner(from, until - Math.ceil(afterMs / periodMs) + 1);
      }
    }
  };

  for (let pass = 0; pass < MOST_PASSES; pass++) {
    isSettled = true;
    scans.forEach(place);
    if (timeOf(scans.length - 1) * periodMs > LONGEST_SCENARIO_MS - HOUR_MS) return null;
    if (isSettled as boolean) return times;
  }
  return null;
}
