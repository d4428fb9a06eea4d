import { z } from 'zod';
import type { Fields } from '../../model/fields.js';
import type { Grafcet } from '../../model/grafcet.js';
import type { Material } from '../../model/machine.js';
import type { Program } from '../../model/program.js';
import type { InputSpec, OutputSpec } from '../../model/signals.js';
import type { Text } from '../../model/text.js';
import type { Frozen } from './status.js';

type Texts = Readonly<Record<string, Text>>;

export interface Reason {
  readonly reason: string;
  readonly about: Text;
}

export interface CylinderInfo {
  readonly name: string;
  readonly about: Text;
  readonly valve: 'monostable' | 'bistable' | 'centre-closed';
  readonly coils: { readonly out: string; readonly home: string | null };
  /** The sensor at each end of the stroke, or null where none is fitted. */
  readonly sensors: { readonly out: string | null; readonly home: string | null };
  readonly travelMs: number;
}

export interface NumberInfo {
  readonly name: string;
  readonly about: Text;
  readonly kind: 'number' | 'counter' | 'output' | 'axis';
  readonly unit: string;
  /** The ends of a gauge or a slider for it. */
  readonly range: readonly [lowest: number, highest: number];
}

/** What the page needs to draw a described machine. */
export interface DescribedInfo {
  readonly cylinders: readonly CylinderInfo[];
  readonly numbers: readonly NumberInfo[];
  /** False for a cycle that only its statechart can run. */
  readonly hasLadder: boolean;
  /** The two buttons of a two-hand control. Empty if the machine has none. */
  readonly hands: readonly string[];
  /** The cylinders, axes and outputs that can be jogged. There are none without a setup key. */
  readonly actuators: readonly { readonly name: string; readonly moves: readonly string[] }[];
  /** The outputs that start by themselves once the machine is ready. */
  readonly selfStarting: readonly string[];
  /** Null where the user's own ladder is the logic. */
  readonly grafcet: Grafcet | null;
}

/** The facts about a machine that are fixed while it runs. Only fitted signals are listed. */
export interface MachineInfo {
  readonly name: string;
  /** This changes with the description, the program and their settings. */
  readonly revision: string;
  readonly title: Text;
  readonly part: Text;
  readonly logic: Program['logic'];
  readonly settings: Program['settings'];
  /** `stops` marks a stop button, as opposed to a selector or a main switch. */
  readonly inputs: Readonly<Record<string, InputSpec & { readonly stops: boolean }>>;
  readonly outputs: Readonly<Record<string, OutputSpec>>;
  readonly steps: Texts;
  readonly phrases: Texts;
  readonly timers: Texts;
  readonly job: Fields;
  readonly materials: readonly Material[];
  /** The timers that only add up to a run's time. The status gives their total in `pace`. */
  readonly runTimers: readonly string[];
  /** The controller's clock when the request was answered, and its time zone. */
  readonly time: string;
  readonly timeZone: string;
  readonly shifts: readonly string[];
  readonly stopReasons: readonly Reason[];
  readonly rejectReasons: readonly Reason[];
  readonly askAfterMs: number;
  /** The fields that the simulator's `load` action takes. */
  readonly stock: Fields;
  readonly troubles: Texts;
  /** Null for a built-in machine. */
  readonly described: DescribedInfo | null;
}

export const logicSchema = z.object({
  states: z.array(z.string()),
  values: z.record(z.string(), z.number()),
});
export type LogicStatus = Frozen<z.infer<typeof logicSchema>>;
