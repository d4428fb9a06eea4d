import { setFlagsFromString } from 'node:v8';

/**
 * Left alone, V8 lets garbage grow to 50 MB and more, for speed that the supervisor does not need.
 * Starting a worker thread undoes this, so call it again afterwards.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=10');
  setFlagsFromString('--semi-space-growth-factor=1');
}
