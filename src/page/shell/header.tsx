import type { JSX } from 'preact';
import { text } from '../../model/text.js';
import { call } from '../api.js';
import { isPaused, type ViewProps } from '../live.js';
import { attempt } from '../refusal.js';
import { say, t } from '../words.js';
import { useEffect, useRef } from 'preact/hooks';

const STATES = {
  idle: ['■', text('Stopped', 'Parada')],
  running: ['▶', text('Running', 'En marcha')],
  paused: ['◆', text('May move', 'Puede moverse')],
  faulted: ['▲', text('Fault', 'Fallo')],
  unknown: ['?', text('No connection', 'Sin conexión')],
} as const;

/** Always on screen. It leaves its corner free for Stop. */
export function Header({ info, status }: Partial<ViewProps>): JSX.Element {
  const state = status && isPaused(status) ? 'paused' : (status?.state ?? 'unknown');
  const [symbol, words] = STATES[state];
  return (
    <header>
      <div class="title">
        <h1>{info ? say(info.title) : 'cutpress'}</h1>
        {status?.sim && <span class="simulated">{t('Simulated', 'Simulada')}</span>}
      </div>
      <p class={`state ${state}`} role="status">
        <span aria-hidden="true">{symbol}</span> {say(words)}
      </p>
      <button
        type="button"
        class="finish"
        disabled={(state !== 'running' && state !== 'paused') || status?.finishing}
        onClick={() => attempt(() => call('POST', '/commands/finish'))}
      >
        {t('Finish', 'Terminar')}
      </button>
    </header>
  );
}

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
