import { HOUR_MS } from '../../model/units.js';
import { WAVES_MS } from '../../logic/ladder/plc.js';
import { LONGEST_SCENARIO_MS } from '../../sim/scenario/steps.js';
import type { PlannedScan } from './scans.js';

/** Times that can be found settle in a few passes. Those that cannot only ever move later. */
const MOST_PASSES = 40;

export interface Liberty {
  /** Several scans may come at one instant. */
  readonly mayCrowd?: true;
  /** A clock bit may be on where the proof had it off, which is also its answer when either would do. */
  readonly mayTick?: true;
}

/**
 * The earliest time for each scan, in periods, at which its timers and clock bits are as it needs
 * them. Null if the presets allow none.
 */
export function schedule(
  scans: readonly PlannedScan[],
  periodMs: number,
  { mayCrowd, mayTick }: Liberty,
): number[] | null {
  const times = scans.map(() => 0);
  const timeOf = (at: number): number => times[at] ?? 0;
  let isSettled = true;
  const noSooner = (at: number, time: number): void => {
    if (timeOf(at) >= time) return;
    times[at] = time;
    isSettled = false;
  };

  const place = ({ answers, deadlines, rest }: PlannedScan, at: number): void => {
    // A command gets a scan of its own, ahead of the one that was due anyway.
    const gap = at === 0 || scans[at - 1]?.command ? 0 : 1;
    // But the simulator takes no command before its first scan.
    noSooner(at, timeOf(at - 1) + (mayCrowd && at > 1 ? 0 : gap));
    for (const { from, afterMs, hasPassed } of deadlines) {
      if (hasPassed) noSooner(at, timeOf(from) + Math.ceil(afterMs / periodMs));
    }
    for (const [address, waveMs] of Object.entries(WAVES_MS)) {
      const half = Math.floor((timeOf(at) * periodMs) / (waveMs / 2));
      const isOn = half % 2 === 1;
      if (answers.get(address) !== !isOn || (isOn && mayTick)) continue;
      noSooner(at, Math.ceil(((half + 1) * waveMs) / 2 / periodMs));
    }

    const time = timeOf(at);
    const isAfterRest = time > timeOf(at - 1) + gap;
    if (isAfterRest && !rest && at > 0) noSooner(at - 1, time - gap);
    for (const [running, until] of [
      [deadlines, time],
      [isAfterRest ? (rest?.deadlines ?? []) : [], time - 1],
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
