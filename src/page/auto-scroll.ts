import type { RefObject } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** How long the drawing stays where the operator has put it. */
const LEAVE_MS = 5000;
const LOOK_MS = 500;
const TOUCHES = ['pointerdown', 'touchmove', 'wheel', 'keydown'];

type Place = number | string | undefined;

/**
 * Brings the first match of `selector` into view whenever `place` changes, by scrolling the box
 * alone, and never the page. With no place, it leaves the box as it is.
 */
export function useFollow(place: Place, selector: string): RefObject<HTMLDivElement | null> {
  const box = useRef<HTMLDivElement>(null);
  const touchedAtMs = useRef(-Infinity);

  useEffect(() => {
    const listening = new AbortController();
    const note = (): void => void (touchedAtMs.current = performance.now());
    for (const type of TOUCHES)
      box.current?.addEventListener(type, note, { passive: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  // Once for each place, so that the drawing of a machine at rest can be read in peace.
  useEffect(() => {
    if (place === undefined) return;
    const look = (): void => {
      const active = box.current?.querySelector(selector);
      const isLeft = performance.now() - touchedAtMs.current < LEAVE_MS;
      if (!box.current?.clientHeight || !active || isLeft) return;
      clearInterval(timer);
      reveal(box.current, active);
    };
    const timer = setInterval(look, LOOK_MS);
    look();
    return () => clearInterval(timer);
  }, [place]);
  return box;
}

function reveal(box: HTMLElement, active: Element): void {
  const { scrollTop, scrollLeft, clientHeight, clientWidth } = box;
  const frame = box.getBoundingClientRect();
  const { x, y, width, height: ownHeight } = active.getBoundingClientRect();
  const height = ownHeight + parseFloat(getComputedStyle(active).scrollMarginBottom);
  const [right, down] = [x - frame.x, y - frame.y];
  if (right >= 0 && right + width <= clientWidth && down >= 0 && down + height <= clientHeight)
    return;
  // Near the top, so that the next steps need no more scrolling.
  const isOnFirstPage = scrollTop + down + height <= clientHeight / 2;
  const top = isOnFirstPage ? 0 : scrollTop + down - Math.max(0, (clientHeight - height) / 5);
  const left = scrollLeft + right - Math.max(0, (clientWidth - width) / 2);
  const isFar = Math.abs(top - scrollTop) > clientHeight;
  box.scrollTo({ top, left, behavior: isFar ? 'instant' : 'auto' });
}
