// The controller's memory as recordings hold it. Their keys are fixed by the released format, while
// the code's names are free to change, so every checkpoint passes through here.
import type { Run } from '../../model/rulebook.js';
import type { Bits } from '../../model/signals.js';
import type { DeadTimes } from '../../safety/clutch-brake.js';
import type { GateMemory } from '../../safety/gate.js';
import { newOutputRun, type OutputRun } from '../../safety/run-output-interlock.js';
import type { Phase, StartMemory } from '../../safety/start-interlock.js';
import { NO_WAY } from '../../safety/two-hand-control.js';
import type { Memory } from '../controller.js';
import type { NumberState } from '../number-scan.js';

/** Each name in the code that has another key in a recording, at whatever depth it stands. */
const STORED_KEYS = new Map([
  ['activeOutputs', 'begun'],
  ['awaitingRelease', 'spent'],
  ['discrepancy', 'doubt'],
  ['isNotHomed', 'isUnsure'],
  ['isStopRequested', 'wasTold'],
  ['isStopping', 'stopping'],
  ['iterations', 'rounds'],
  ['lastValid', 'sensible'],
  ['partOut', 'passage'],
  ['permit', 'granted'],
  ['permitAge', 'unused'],
  ['recovery', 'calm'],
  ['releasing', 'lifted'],
  ['releasingSinceMs', 'liftedMs'],
  ['start', 'press'],
  ['stepMode', 'pace'],
  ['uncertaintyMs', 'doubtMs'],
]);
const NAMES = new Map([...STORED_KEYS].map(([name, key]) => [key, name]));

/** Only the parts that are read without replaying have a type. */
export interface StoredMemory {
  readonly job: Memory['job'];
  readonly outputs: Bits;
  readonly numbers?: NumberState | undefined;
  readonly production: { readonly progress: { readonly step: string } };
}

/** A built-in machine's run lies flat in the gate's memory. A described machine's is `run`, beside it. */
interface FlatGate extends DeadTimes, Omit<OutputRun, 'start' | 'iterations'> {
  readonly start: Omit<StartMemory, 'phase'>;
  readonly run?: Run;
}

export type Unpacked = Omit<Memory, 'gate'> & { readonly gate: FlatGate };

export function storeMemory(memory: Memory): StoredMemory {
  const flat = flatten(memory);
  // The job's keys are the user's own.
  return { ...renamed(flat, STORED_KEYS), job: flat.job };
}

/** `complete` fills in what a recording lacks, from the memory at power-up. */
export function loadMemory(
  stored: StoredMemory,
  atPowerUp: Memory,
  complete: (saved: Unpacked, atPowerUp: Unpacked) => Unpacked,
): Memory {
  const saved = { ...renamed(stored, NAMES), job: stored.job } as Unpacked;
  const { gate, ...rest } = complete(saved, flatten(atPowerUp));
  return { ...rest, gate: unflatten(gate, atPowerUp.gate.run !== null) };
}

export function storeLogic(saved: unknown): unknown {
  return renamed(saved, STORED_KEYS);
}

export function loadLogic(stored: unknown): unknown {
  return renamed(stored, NAMES);
}

function flatten(memory: Memory): Unpacked {
  const { run, ...deadTimes } = memory.gate;
  const isFlat = run !== null && 'start' in run;
  const { start, stepMode, onTop } = isFlat ? (run as OutputRun) : newOutputRun();
  const isStopping = run?.isStopping ?? false;
  const withoutPhase = Object.fromEntries(Object.entries(start).filter(([key]) => key !== 'phase'));
  const flat = { start: withoutPhase as FlatGate['start'], stepMode, onTop, isStopping };
  return { ...memory, gate: { ...deadTimes, ...flat, ...(run && !isFlat && { run }) } };
}

function unflatten(gate: FlatGate, hasRunInterlock: boolean): GateMemory {
  const { driveOff, brakeOff, run, start, ...rest } = gate;
  const ofOutput: OutputRun = {
    ...rest,
    iterations: [],
    start: { ...start, phase: phaseOf(start) },
  };
  return { driveOff, brakeOff, run: hasRunInterlock ? (run ?? ofOutput) : null };
}

function phaseOf({ permit, activeOutputs, pressedIn }: FlatGate['start']): Phase {
  if (permit === NO_WAY) return 'idle';
  if (activeOutputs === 0) return 'permitted';
  return pressedIn === null ? 'running' : 'starting';
}

/** A deep copy with some keys renamed. */
function renamed<T>(data: T, keys: ReadonlyMap<string, string>): T {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map((item: unknown) => renamed(item, keys)) as T;
  const entries = Object.entries(data as Record<string, unknown>);
  return Object.fromEntries(
    entries.map(([key, value]) => [keys.get(key) ?? key, renamed(value, keys)]),
  ) as T;
}
