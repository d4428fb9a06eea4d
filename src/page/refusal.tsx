// Why a button did nothing, shown beside the finger that pressed it.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { clamp } from '../model/numbers.js';
import { messageOf } from '../model/text.js';
import { localised } from './locale.js';

const WIDTH = 320;
const MARGIN = 8;
/** Clear of a fingertip, and of the button under it. */
const CLEARANCE = 30;

interface Place {
  readonly x: number;
  readonly y: number;
}

let finger: Place | null = null;
let show: (refusal: (Place & { words: string }) | null) => void = () => undefined;

/** Runs what a button asks for, and says why if it is refused. */
export function attempt(action: () => Promise<unknown>): void {
  const place = finger ?? focusPlace();
  action().catch((failure: unknown) => show({ ...place, words: messageOf(failure) }));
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

/** It lets every touch through, and goes with the next touch or key. */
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
