import type { Machine } from '../model/machine.js';
import { safeStateOf, type Program, type SafeState } from '../model/program.js';
import type { Bits, SignalSet } from '../model/signals.js';
import { maskOf, type Point, type Points } from './device.js';
import {
  numberPointsOf,
  numberReadsOf,
  type NumberPoint,
  type NumberSpan,
} from './numbers/layout.js';
import { busOf, type DeviceConfig, type Terminal, type Wiring } from './wiring.js';

/** The inputs, or the outputs, of one device. */
interface Side {
  readonly signals: SignalSet;
  readonly points: readonly Point[];
  readonly mask: Bits;
  readonly inverted: Bits;
}

/** One device's share of the wiring, as bits. */
export interface Plan {
  readonly name: string;
  readonly config: DeviceConfig;
  /** Devices that share a serial port or a TCP connection have the same `bus`. */
  readonly bus: string;
  readonly inputs: Side;
  readonly outputs: Side;
  readonly safe: SafeState;
  /** The outputs that a stop switches off. */
  readonly moving: Bits;
  /** 0 unless Heartbeat is on this device. */
  readonly heartbeat: Bits;
  readonly heartbeatMs: number;
  readonly numberReads: readonly NumberSpan[];
  readonly numericOutputs: readonly NumberPoint[];
  /** For a drive: the place of its axis among the machine's, and what a description says of that. */
  readonly axis: { readonly index: number; readonly described: Points['axis'] } | null;
}

/** A device with no signal on it has no plan, and is never contacted. */
export function plansOf(machine: Machine, program: Program, wiring: Wiring): Plan[] {
  const { on, deadTimeMs } = safeStateOf(machine, program);
  return Object.entries(wiring.devices).flatMap(([name, config]): Plan | [] => {
    const terminals = wiring.terminals.filter(({ device }) => device === name);
    if (terminals.length === 0) return [];
    const inputs = sideOf(machine.inputs, terminals);
    const outputs = sideOf(machine.outputs, terminals);
    const safe = { on: on & outputs.mask, deadTimeMs };
    const heartbeat = machine.outputs.bit('Heartbeat') & outputs.mask;
    const bus = config.driver === 'gpio' ? `pins of ${name}` : busOf(config);
    const moving = machine.outputs.moving & outputs.mask;
    const { heartbeatMs } = program;
    const { inputs: numbers = [], outputs: setpoints = [] } = machine.numerics ?? {};
    return {
      ...{ name, config, bus, inputs, outputs, safe, moving, heartbeat, heartbeatMs },
      numberReads: numberReadsOf(numberPointsOf(numbers, terminals)),
      numericOutputs: numberPointsOf(setpoints, terminals),
      axis: axisOf(machine, terminals),
    };
  });
}

export function pointsOf({ inputs, outputs, axis }: Plan): Points {
  return { inputs: inputs.points, outputs: outputs.points, axis: axis?.described };
}

function axisOf({ axes = [], numerics }: Machine, terminals: readonly Terminal[]): Plan['axis'] {
  const index = axes.findIndex(({ move }) => terminals.some(({ signal }) => signal === move));
  const axis = numerics?.axes[index];
  if (index < 0) return null;
  return { index, described: axis && { speedMmS: axis.speedMmS, isEndless: !axis.limits } };
}

/** Turns signals into terminal levels, and terminal levels into signals. */
export function applyPolarity({ mask, inverted }: Side, bits: Bits): Bits {
  return (bits ^ inverted) & mask;
}

function sideOf(signals: SignalSet, terminals: readonly Terminal[]): Side {
  const points = terminals
    .map((terminal) => ({ bit: signals.bit(terminal.signal), address: terminal.address, terminal }))
    .filter(({ bit }) => bit !== 0);
  const inverted = maskOf(points.filter(({ terminal }) => terminal.invert));
  return { signals, points, mask: maskOf(points), inverted };
}
