import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { HOUR_MS } from '../../model/numbers.js';
import type { ItemPage, StopItem } from '../../runtime/api/index.js';
import { call, useFetched } from '../api.js';
import type { ViewProps } from '../live.js';
import { duration, now } from '../locale.js';
import { attempt } from '../refusal.js';
import { loadSetting, saveSetting } from '../settings.js';
import { Reasons } from '../widgets.js';
import { dateFormat, t } from '../words.js';

const POLL_MS = 5000;
/** Nobody will recall the reason for an older stop. It can still be entered in History. */
const MAX_AGE_MS = 12 * HOUR_MS;

/** Asks for the reason for the latest long stop, during the stop and after the next start. */
export function StopQuestion({ info, status }: ViewProps): JSX.Element | null {
  const { askAfterMs, stopReasons } = info;
  const stoppedMs = status.pace.stoppedMs ?? 0;
  const [dismissed, setDismissed] = useState(loadSetting('stop'));
  const { data } = useFetched<ItemPage<StopItem>>(
    '/stops?limit=20',
    POLL_MS,
    stoppedMs >= askAfterMs,
  );
  // The store has an ongoing stop's duration only up to its last commit, so the status is used.
  const stops = (data?.items ?? []).map((stop, at) => {
    const lasts = at === 0 && stop.reason === status.lastStop;
    return { ...stop, lasts, durationMs: Math.max(stop.durationMs ?? 0, lasts ? stoppedMs : 0) };
  });
  const stop = stops.find(({ durationMs }) => durationMs >= askAfterMs);
  const isRecent =
    stop && (stop.lasts || now() - Date.parse(stop.time) - stop.durationMs < MAX_AGE_MS);
  const isAsked =
    isRecent && stop.given === null && stop.time !== dismissed && stopReasons.length > 0;

  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    // The page must not scroll while the operator is typing.
    if (!document.activeElement?.matches('input'))
      card.current?.scrollIntoView({ block: 'nearest' });
  }, [isAsked]);
  if (!isAsked) return null;

  const dismiss = (): void => {
    saveSetting('stop', stop.time);
    setDismissed(stop.time);
  };
  const since = dateFormat({ timeStyle: 'short' }).format(new Date(stop.time));
  const title = t('What was the stop for?', '¿Por qué fue la parada?');
  return (
    <section ref={card} class="card question" aria-label={title}>
      <div class="card-head">
        <p role="status">
          <strong>{title}</strong>
          <span class="soft" aria-hidden="true">
            {since} · {duration(stop.durationMs)}
          </span>
        </p>
        <button type="button" onClick={dismiss}>
          {t('Skip', 'Omitir')}
        </button>
      </div>
      <Reasons
        reasons={stopReasons}
        onChoose={(reason) =>
          attempt(() => call('PUT', `/stops/${stop.id}/reason`, { reason }).then(dismiss))
        }
      />
    </section>
  );
}
