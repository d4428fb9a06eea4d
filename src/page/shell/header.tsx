import type { JSX } from 'preact';
import { text } from '../../model/text.js';
import { call } from '../api.js';
import { isPaused, type ViewProps } from '../live.js';
import { attempt } from '../refusal.js';
import { say, t } from '../words.js';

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
