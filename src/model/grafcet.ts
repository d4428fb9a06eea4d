// A described cycle as a GRAFCET. These types are served, so fields may be added but not changed.
import type { Condition } from './condition.js';
import type { Text } from './text.js';

export interface GrafcetTransition {
  readonly to: number;
  /** A condition on signals and terms. Of the transitions out of a step, at most one can hold. */
  readonly when: Condition;
}

export interface GrafcetStep {
  readonly name: string;
  readonly about: Text;
  readonly isHoming: boolean;
  /** As written: `A+`, `Motor-`, `Blow`. */
  readonly actions: readonly string[];
  /** Where the step is drawn. The branches of a choice begin in one row, side by side. */
  readonly row: number;
  readonly column: number;
  /** In a cycle with no choice, the last transition goes on to the next step, or back to step 0. */
  readonly transitions: readonly GrafcetTransition[];
}

export interface Grafcet {
  /** By number: the initial step, the cycle, and then homing. */
  readonly steps: readonly GrafcetStep[];
  /** What a condition may name besides signals. No signal's name begins with `#`, as these do. */
  readonly terms: Readonly<Record<string, { readonly label: Text; readonly about: Text }>>;
}

export interface GrafcetPlace {
  readonly step: number;
  /** The index of the transition that the run is waiting to take. */
  readonly transition: number;
  /** The terms of the step's transitions that hold. */
  readonly terms: readonly string[];
  /** The repeats that the step is in, outermost first. */
  readonly rounds: readonly { readonly round: number; readonly of: number }[];
}
