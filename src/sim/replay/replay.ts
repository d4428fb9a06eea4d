import type { Machine } from '../../model/machine.js';
import type { Bits } from '../../model/signals.js';
import { followEdges, type SignalChange } from '../../scan/recorder/edges.js';
import type { Recording } from '../../scan/recorder/recording.js';
import { loadLogic, loadMemory } from '../../scan/recorder/stored-memory.js';
import { timeOf } from '../../scan/recorder/trace-buffer.js';
import { completeMemory, controllerFor } from './legacy.js';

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
  controller.resume(loadMemory(start.memory, controller.memory, completeMemory));
  controller.logic.restore(loadLogic(start.logic));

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
export function changesIn(machine: Machine, recording: Recording): SignalChange[] {
  return [...eachChangeIn(machine, recording)];
}

export function* eachChangeIn(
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
