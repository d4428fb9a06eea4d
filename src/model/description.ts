// A user's own machine, checked and with its defaults filled in. Plain data.
import { all, not, type Condition, type KnownLevels } from './condition.js';
import type { Fault } from './fault.js';
import type { Fields } from './fields.js';
import { homedOf, type NumericActions, type Numerics } from './numerics.js';
import type { Text } from './text.js';

export const INPUT_KINDS = ['button', 'stop', 'sensor', 'manual', 'setup'] as const;
export const ALARM_ACTIONS = ['fault', 'finish', 'warn'] as const;
export const VALVES = ['monostable', 'bistable', 'centre-closed'] as const;
export type End = 'home' | 'out';

interface Named {
  readonly name: string;
  readonly about: Text;
}

export interface DescribedInput extends Named {
  /** An `end` is a cylinder's sensor. */
  readonly kind: (typeof INPUT_KINDS)[number] | 'end';
  readonly address: string;
  /** A ladder reads the input inverted, as it would a normally closed contact. */
  readonly closed: boolean;
  readonly simulated: Condition | null;
  /** How long `simulated` must have held for the simulated sensor to come on. */
  readonly simulatedAfterMs: number;
}

interface DescribedOutput extends Named {
  readonly address: string;
  readonly indicator: boolean;
}

/** An output that follows a condition, and that no step names. */
export interface ConditionalOutput {
  readonly name: string;
  /** A condition on signals and on the terms of the machine's state. */
  readonly when: Condition;
}

/** The alarm's name is its code. */
export interface Alarm extends Fault {
  /** A condition on signals and on the terms of the machine's state. */
  readonly when: Condition;
  readonly forMs: number;
  readonly action: (typeof ALARM_ACTIONS)[number];
}

export interface Cylinder extends Named {
  readonly valve: (typeof VALVES)[number];
  /** A monostable valve has no coil for home. */
  readonly coils: { readonly out: string; readonly home: string | null };
  readonly sensors: Readonly<Record<End, string | null>>;
  readonly travelMs: number;
  readonly limitMs: number;
}

export interface Move {
  readonly cylinder: Cylinder;
  readonly to: End;
}

export interface CycleStep extends Named {
  /** The step's actions, as written: `A+`, `Motor-`, `Blow`. */
  readonly actions: readonly string[];
  readonly moves: readonly Move[];
  /** Outputs that the step switches on or off until another step says otherwise, coils included. */
  readonly sets: readonly string[];
  readonly resets: readonly string[];
  /** Outputs that are on for this step alone. */
  readonly pulses: readonly string[];
  readonly until: Condition;
  /** Milliseconds, or a job field. */
  readonly for: number | string | null;
  readonly withinMs: number | null;
  /** An axis that the step moves is among its `pulses`, and its arrival is part of `until`. */
  readonly numeric?: NumericActions | undefined;
}

/** Steps that are done several times. A block comes before those inside it. */
export interface Block {
  readonly first: number;
  readonly last: number;
  /** A count, or a job field. */
  readonly times: number | string;
}

/** A part of a cycle: a step, a repeat or a choice, each by its index among its kind. */
export type CycleItem =
  | number
  | { readonly block: number; readonly items: readonly CycleItem[] }
  | {
      readonly choice: number;
      readonly items: readonly CycleItem[];
      readonly otherwise: readonly CycleItem[];
    };

export type DescribedRule =
  | { readonly never: Condition }
  /** `start` is the action as written, which begins when `output` goes to `level`. */
  | {
      readonly start: string;
      readonly output: string;
      readonly level: boolean;
      readonly onlyIf: Condition;
    };

export interface Description {
  readonly name: string;
  readonly title: Text;
  /** Every signal, the cylinders' included. */
  readonly inputs: readonly DescribedInput[];
  readonly outputs: readonly DescribedOutput[];
  readonly cylinders: readonly Cylinder[];
  readonly numerics: Numerics;
  /** Each comes after those that its condition reads. */
  readonly conditionals: readonly ConditionalOutput[];
  /** The button that makes the machine ready. With none, any start does. */
  readonly ready: string | null;
  readonly alarms: readonly Alarm[];
  /** The job's fields, without `batch`, which every machine has. */
  readonly job: Fields;
  readonly start: {
    /** A press is all the buttons of any one list. A machine with a cycle has just one list. */
    readonly presses: readonly (readonly string[])[];
    readonly when: Condition;
    /** The index of the last step through which the buttons must be held. */
    readonly holdThrough: number | null;
  };
  /** There are no steps where the user's own ladder is the logic. */
  readonly steps: readonly CycleStep[];
  readonly blocks: readonly Block[];
  /** The condition of each `if`. */
  readonly choices: readonly Condition[];
  readonly cycle: readonly CycleItem[];
  readonly again: Condition;
  readonly homing: readonly CycleStep[];
  /** The user wrote the order of homing. Otherwise it follows from the cycle. */
  readonly isHomingGiven: boolean;
  readonly rules: readonly DescribedRule[];
  readonly count: Condition | null;
  /** Warnings about text that is valid, but may have been meant otherwise. */
  readonly ambiguities: readonly string[];
  /** The `machine` section as the user wrote it, which is what files store. */
  readonly written: unknown;
}

/** What shows that a move has arrived. An end with no sensor also takes the travel time. */
export function arrival({ cylinder: { sensors }, to }: Move): Condition {
  const other = sensors[opposite(to)];
  return sensors[to] ?? (other === null || not(other));
}

/** A move as a cycle writes it: `A+` or `A-`. */
export function moveName({ cylinder, to }: Move): string {
  return `${cylinder.name}${to === 'out' ? '+' : '-'}`;
}

export function opposite(end: End): End {
  return end === 'home' ? 'out' : 'home';
}

/** The levels of a cylinder's sensors while it is at this end. */
export function sensorsAt({ sensors }: Cylinder, end: End): KnownLevels {
  const [here, there] = [sensors[end], sensors[opposite(end)]];
  return { ...(here !== null && { [here]: true }), ...(there !== null && { [there]: false }) };
}

/** How long the step's moves to ends with no sensor take. */
export function unsensedMs({ moves }: CycleStep): number {
  const unsensed = moves.filter(({ cylinder, to }) => cylinder.sensors[to] === null);
  return Math.max(0, ...unsensed.map(({ cylinder }) => cylinder.travelMs));
}

/** The indexes of the steps in these parts of a cycle. */
export function stepsIn(items: readonly CycleItem[]): number[] {
  return items.flatMap((item) => (typeof item === 'number' ? item : stepsIn(partsOf(item))));
}

/** The parts that a repeat holds, or those of both branches of a choice. */
export function partsOf(item: Exclude<CycleItem, number>): CycleItem[] {
  return [...item.items, ...('otherwise' in item ? item.otherwise : [])];
}

export function inputsOfKind({ inputs }: Description, wanted: DescribedInput['kind']): string[] {
  return inputs.filter(({ kind }) => kind === wanted).map(({ name }) => name);
}

/** Every cylinder is home, and every axis with limits knows where it is. */
export function atHome({ cylinders, numerics }: Description): Condition {
  const ends = cylinders.flatMap(({ sensors: { home, out } }) => [home ?? true, !out || not(out)]);
  return all(...ends, ...numerics.axes.map(({ name, limits }) => !limits || homedOf(name)));
}

/** Every condition of a description that the controller reads. */
export function conditionsOf(description: Description): Condition[] {
  const { start, again, count, choices, steps, rules, conditionals, alarms } = description;
  return [
    ...[start.when, again, count ?? false, ...choices],
    ...steps.map(({ until }) => until),
    ...rules.map((rule) => ('never' in rule ? rule.never : rule.onlyIf)),
    ...[...conditionals, ...alarms].map(({ when }) => when),
  ];
}
