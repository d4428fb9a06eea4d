import type { Values } from '../model/fields.js';
import type { Machine } from '../model/machine.js';
import type { Levels } from '../model/signals.js';
import { text, type Text } from '../model/text.js';

export const PRESS_MS = 100;

/** What a person can do at the test bench. Names are checked before they get here. */
export type SimAction =
  /** Works the panel. On a sensor that the plant drives, it is `stick`. */
  | { readonly type: 'set'; readonly levels: Levels }
  /** True for `forMs` of simulated time, then false. */
  | { readonly type: 'press'; readonly signal: string; readonly forMs?: number }
  /** Holds inputs as the controller sees them, or outputs as the plant does. */
  | { readonly type: 'stick'; readonly levels: Levels }
  | { readonly type: 'chatter' | 'unstick'; readonly signal: string }
  | { readonly type: 'inject' | 'clear'; readonly trouble: string }
  | { readonly type: 'load'; readonly values: Values }
  | { readonly type: 'operator'; readonly on: boolean };

export const LINK_LOST = 'link-lost';

/** All that `inject` accepts for a machine. */
export function troublesOf({ plant }: Machine): Readonly<Record<string, Text>> {
  return {
    ...plant.troubles,
    [LINK_LOST]: text('the I/O link is cut', 'el enlace de E/S está cortado'),
  };
}
