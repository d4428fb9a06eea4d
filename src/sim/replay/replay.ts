import type { Machine } from '../../model/machine.js';
import { round } from '../../model/numbers.js';
import { followEdges, type Bits, type SignalChange } from '../../model/signals.js';
import { timeOf, type Recording } from '../../scan/recorder/recording.js';
import { controllerFor } from './legacy.js';

export interface Replay {
  /** The first scan whose outputs are not those recorded. */
  readonly difference: { atMs: number; recorded: Bits; replayed: Bits } | null;
  readonly faultCode: string | null;
  /** The recording, with the outputs that the replay gave. */
  readonly replayed: Recording;
}

/** Runs the recorded samples and commands through the real scan, at their recorded times. */
export function replay(machine: Machine, recording: Recording): Replay {
  const { start } = recording;
  const controller = controllerFor(machine, recording);

  let { sample } = start;
  let recorded = start.memory.outputs;
  let difference: Replay['difference'] = null;
  let faultCode = null as string | null;
  const scans = recording.scans.map((scan) => {
    const atMs = timeOf(scan);
    const change = typeof scan === 'number' ? { atMs } : scan;
    sample = change.sample ?? sample;
    recorded = change.outputs ?? recorded;
    const outputs = controller.scan(atMs, sample, change.command);
    if (outputs !== recorded) difference ??= { atMs, recorded, replayed: outputs };
    faultCode = controller.memory.latch.fault?.code ?? faultCode;
    return { atMs, sample, outputs };
  });
  return { difference, faultCode, replayed: { ...recording, scans } };
}

/** Each fitted signal's level at the start, then its changes. Inputs are as read, before debouncing. */
export function* changesIn(
  machine: Machine,
  { program, start, scans }: Recording,
): Generator<SignalChange> {
  const changes: SignalChange[] = [];
  const note = (change: SignalChange): void => {
    if (program.fitted.includes(change.signal)) changes.push(change);
  };
  // Coming from the opposite levels, every signal has an edge at the start.
  const inputs = followEdges(machine.inputs, ~start.sample.inputs, note);
  const outputs = followEdges(machine.outputs, ~start.memory.outputs, note);
  for (const scan of [{ ...start, outputs: start.memory.outputs }, ...scans]) {
    if (typeof scan === 'number') continue;
    if (scan.sample) inputs(scan.atMs, scan.sample.inputs);
    if (scan.outputs !== undefined) outputs(scan.atMs, scan.outputs);
    yield* changes.splice(0);
  }
}

const ITEMS_A_PIECE = 1000;

/** A recording's trace as JSON, in pieces: inputs that chatter can make a million changes. */
export function* traceJson(machine: Machine, recording: Recording): Generator<string> {
  const fromMs = recording.start.atMs;
  const toMs = timeOf(recording.scans.at(-1) ?? fromMs);
  yield `{"fromMs":${fromMs},"toMs":${toMs},"changes":`;
  yield* listJson(changesIn(machine, recording));
  yield ',"steps":';
  yield* listJson(stepsIn(recording));
  yield '}';
}

function* listJson(items: Iterable<object>): Generator<string> {
  let piece = '[';
  let count = 0;
  for (const item of items) {
    piece += (count > 0 ? ',' : '') + JSON.stringify(item);
    if (++count % ITEMS_A_PIECE > 0) continue;
    yield piece;
    piece = '';
  }
  yield `${piece}]`;
}

interface StepChange {
  readonly ms: number;
  readonly step: string;
}

/** The step at the start, then its changes. Nothing for a recording that did not note them. */
export function stepsIn({ start, scans }: Recording): StepChange[] {
  const noted = scans.flatMap((scan) =>
    typeof scan === 'number' || scan.step === undefined ? [] : { ms: scan.atMs, step: scan.step },
  );
  if (noted.length === 0) return [];
  return [{ ms: start.atMs, step: start.memory.production.progress.step }, ...noted]
    .filter(({ step }, index, all) => step !== all[index - 1]?.step)
    .map(({ ms, step }) => ({ ms: round(ms, 3), step }));
}
