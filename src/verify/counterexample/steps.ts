// Writes a counterexample's timed scans as the steps of a scenario.
import { formatDuration, type Values } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { driveInputs } from '../../model/numerics.js';
import { valueGiving } from '../model/comparisons.js';
import type { Answers } from '../model/oracle.js';
import { FINISH, unconfirmed } from '../model/environment.js';
import type { PlannedScan } from './schedule.js';

/** A step of a scenario, as it is written in the file. */
export type WrittenStep = Readonly<Record<string, unknown>>;

export interface Timetable {
  readonly scans: readonly PlannedScan[];
  /** The time of each scan, in scan periods. */
  readonly times: readonly number[];
  readonly periodMs: number;
  /** Whether inputs are set for a wait, or left as they were, which reads better. */
  readonly setsInputsForWaits: boolean;
}

const LONGEST_REPEAT = 200;

export function stepsOf(
  machine: Machine,
  { scans, times, periodMs, setsInputsForWaits }: Timetable,
  jobAt: (index: number) => Values,
): WrittenStep[] {
  const { inputs, outputs, numerics } = machine;
  const ofDrives = driveInputs(numerics?.axes ?? []);
  const steps: WrittenStep[] = [];
  const levels = new Map<string, boolean>();
  const change = (
    verb: string,
    names: readonly string[],
    to: (name: string) => boolean | undefined,
  ): void => {
    const changes = names.flatMap((name) => {
      const level = to(name);
      return level === undefined || level === (levels.get(name) ?? false)
        ? []
        : [[name, level] as const];
    });
    for (const [name, level] of changes) levels.set(name, level);
    if (changes.length > 0) steps.push({ [verb]: Object.fromEntries(changes) });
  };
  // A step may zero a counter, so a number is set again whenever it is compared.
  const setInputs = (answers: Answers, job: number): void => {
    change('set', [...inputs.names, ...ofDrives], (name) => answers.get(name));
    for (const number of numerics?.inputs ?? []) {
      const value = valueGiving(machine, number, (name) => answers.get(name), jobAt(job));
      if (value !== undefined) steps.push({ set: { [number.name]: value } });
    }
  };
  let now = 0;
  let waited = 0;
  const waitUntil = (time: number): void => {
    if (time <= now) return;
    const isAfterWait = 'wait' in (steps.at(-1) ?? {});
    waited = time - now + (isAfterWait ? waited : 0);
    steps[steps.length - Number(isAfterWait)] = { wait: formatDuration(waited * periodMs) };
    now = time;
  };

  const lags = lagsOf(scans, outputs.names);
  for (const [at, { answers, waitScan, command, job }] of scans.entries()) {
    const time = times[at] ?? 0;
    const lagging = (given?: Answers) => (name: string) =>
      given?.get(unconfirmed(name)) ?? lags[at]?.has(name);
    if (time > now && waitScan) {
      if (setsInputsForWaits) setInputs(waitScan.answers, job);
      change('unconfirmed', outputs.names, lagging(waitScan.answers));
    }
    waitUntil(time);
    if (command === 'stop' && answers.get(FINISH)) steps.push({ command: 'finish' });
    setInputs(answers, job);
    change('unconfirmed', outputs.names, lagging());
    if (command === 'job') steps.push({ job: jobAt(job) });
    else if (command === 'restart') steps.push({ restart: true });
    else if (command) steps.push({ command });
    // Any command gets a scan of its own, and a reset does nothing else here.
    else if (times[at + 1] === time) steps.push({ command: 'reset' });
    else waitUntil(time + 1);
  }
  return steps;
}

/** For each scan, the outputs that are still live when it, or the next scan to ask, reads them. */
function lagsOf(scans: readonly PlannedScan[], outputs: readonly string[]): Set<string>[] {
  let later = new Set<string>();
  const backwards = scans.toReversed().map(({ answers }) => {
    const isLive = (name: string): boolean => answers.get(unconfirmed(name)) ?? later.has(name);
    return (later = new Set(outputs.filter(isLive)));
  });
  return backwards.reverse();
}

/** The same steps, with each run of three or more repetitions folded into a `repeat`. */
export function withRepeats(steps: readonly WrittenStep[]): WrittenStep[] {
  const jsons = steps.map((step) => JSON.stringify(step));
  const result: WrittenStep[] = [];
  for (let at = 0; at < steps.length;) {
    let best = { length: 1, times: 1 };
    for (let length = 1; length <= LONGEST_REPEAT; length++) {
      let end = at + length;
      while (end < steps.length && jsons[end] === jsons[end - length]) end++;
      const times = Math.floor((end - at) / length);
      if (times > 2 && times * length > best.times * best.length) best = { length, times };
    }
    const once = steps.slice(at, at + best.length);
    result.push(...(best.times > 1 ? [{ repeat: { times: best.times, steps: once } }] : once));
    at += best.length * best.times;
  }
  return result;
}
