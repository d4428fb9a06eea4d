import type { Values } from '../model/fields.js';
import type { Machine } from '../model/machine.js';
import type { Levels } from '../model/signals.js';
import { text, type Text } from '../model/text.js';

export const PRESS_MS = 100;

/** Numeric inputs by name, each in its unit. */
export type NumberValues = Readonly<Record<string, number>>;

/** What a person can do to the simulated machine. The caller has already checked the names. */
export type SimAction =
  /** Sets the panel's controls. On a sensor or a number that the plant drives, `set` acts as `stick`. */
  | { readonly type: 'set'; readonly levels: Levels; readonly values?: NumberValues }
  /** Turns the input on for `forMs` of simulated time, and then off. */
  | { readonly type: 'press'; readonly signal: string; readonly forMs?: number }
  /** Forces inputs as the controller sees them, or outputs as the plant sees them. */
  | { readonly type: 'stick'; readonly levels: Levels; readonly values?: NumberValues }
  | { readonly type: 'chatter' | 'unstick'; readonly signal: string }
  | { readonly type: 'inject' | 'clear'; readonly fault: string }
  | { readonly type: 'load'; readonly values: Values }
  | { readonly type: 'operator'; readonly on: boolean };

export const LINK_LOST = 'link-lost';

/** The faults that can be injected into a machine: those of its plant, and a lost I/O link. */
export function injectableFaultsOf({ plant }: Machine): Readonly<Record<string, Text>> {
  return {
    ...plant.injectableFaults,
    [LINK_LOST]: text('the I/O link is cut', 'el enlace de E/S está cortado'),
  };
}
