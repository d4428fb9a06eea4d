import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { call } from '../api.js';
import { attempt } from '../refusal.js';
import { t } from '../words.js';

const stop = (): void => attempt(() => call('POST', '/commands/stop'));

/**
 * Acts on touching down, because no click comes of a finger that slides, or while another rests on
 * the glass. It stays usable with no connection, in case it can still get through.
 */
export function StopButton(): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const view = window.visualViewport;
    if (!view) return;
    // A pinch magnifies a part of the page, and even fixed things leave the screen. This follows it.
    const follow = (): void => {
      const place = `translate(${view.offsetLeft}px, ${view.offsetTop}px) scale(${1 / view.scale})`;
      frame.current?.style.setProperty('transform', place);
    };
    for (const type of ['resize', 'scroll']) view.addEventListener(type, follow);
    follow();
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    if (!event.repeat) stop();
  };
  return (
    <div class="stop-frame unprinted" ref={frame}>
      <button
        type="button"
        class="stop"
        onPointerDown={stop}
        onKeyDown={onKeyDown}
        // A screen reader or a script clicks with no pointer, and so with a count of 0.
        onClick={({ detail }) => detail === 0 && stop()}
        onContextMenu={(event) => event.preventDefault()}
      >
        {t('Stop', 'Parar')}
      </button>
    </div>
  );
}
