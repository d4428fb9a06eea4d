// Shows why a button's action was refused, next to the place that was pressed.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { clamp } from '../model/numbers.js';
import { messageOf } from '../model/text.js';
import { localised } from './locale.js';

const WIDTH = 320;
const MARGIN = 8;
/** The message stays this far from the touch, clear of the fingertip and the button. */
const CLEARANCE = 30;

interface Place {
  readonly x: number;
  readonly y: number;
}

let finger: Place | null = null;
let show: (refusal: (Place & { words: string }) | null) => void = () => undefined;

/** Runs a button's action, and shows the reason if the action is refused. */
export function attempt(action: () => Promise<unknown>): void {
  const place = finger ?? focusPlace();
  action().catch((failure: unknown) => show({ ...place, words: messageOf(failure) }));
}

/** Returns an `attempt` that ignores a press while its last action is still running. */
export function useSingleAttempt(): [attemptOnce: typeof attempt, isBusy: boolean] {
  const [isBusy, setBusy] = useState(false);
  const attemptOnce: typeof attempt = (action) => {
    if (isBusy) return;
    setBusy(true);
    attempt(() => action().finally(() => setBusy(false)));
  };
  return [attemptOnce, isBusy];
}

function focusPlace(): Place {
  const {
    x = 0,
    y = 0,
    width = 0,
    height = 0,
  } = document.activeElement?.getBoundingClientRect() ?? {};
  return { x: x + width / 2, y: clamp(y + height / 2, 0, innerHeight) };
}

/** The message lets touches pass through it, and disappears on the next touch or key press. */
export function Refusal(): JSX.Element | null {
  const [refusal, setRefusal] = useState<Parameters<typeof show>[0]>(null);
  useEffect(() => {
    show = setRefusal;
    const follow = (event: Event): void => {
      finger = event instanceof PointerEvent ? { x: event.clientX, y: event.clientY } : null;
      setRefusal(null);
    };
    for (const type of ['pointerdown', 'keydown']) addEventListener(type, follow, true);
  }, []);
  if (!refusal) return null;

  const { x, y, words } = refusal;
  const width = Math.min(WIDTH, innerWidth - 2 * MARGIN);
  const left = clamp(x - MARGIN, MARGIN, innerWidth - width - MARGIN);
  const side =
    y > innerHeight / 2 ? { bottom: innerHeight - y + CLEARANCE } : { top: y + CLEARANCE };
  const style = Object.entries({ left, width, ...side }).map(([key, px]) => `${key}:${px}px`);
  return (
    <p class="problem refusal" role="alert" style={style.join(';')}>
      {localised(words)}
    </p>
  );
}
