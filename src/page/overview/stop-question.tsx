import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ItemPage, StopItem } from '../../runtime/api/index.js';
import { HOUR_MS } from '../../model/units.js';
import { call, useFetched } from '../api.js';
import { duration, now } from '../locale.js';
import type { ViewProps } from '../live.js';
import { Reasons } from '../widgets.js';
import { attempt } from '../refusal.js';
import { recall, remember } from '../settings.js';
import { dateFormat, t } from '../words.js';

const POLL_MS = 5000;
/** Nobody at the machine will know what an older one was for. History can still say. */
const REMEMBERED_MS = 12 * HOUR_MS;

/** Asks about the latest long stop, while it lasts and after the next start. */
export function StopQuestion({ info, status }: ViewProps): JSX.Element | null {
  const { askAfterMs, stopReasons } = info;
  const stoppedMs = status.pace.stoppedMs ?? 0;
  const [settled, setSettled] = useState(recall('stop'));
  const { data } = useFetched<ItemPage<StopItem>>(
    '/stops?limit=20',
    POLL_MS,
    stoppedMs >= askAfterMs,
  );
  // The store has the time of a stop that still lasts only up to its last commit.
  const stops = (data?.items ?? []).map((stop, at) => {
    const lasts = at === 0 && stop.reason === status.lastStop;
    return { ...stop, lasts, durationMs: Math.max(stop.durationMs ?? 0, lasts ? stoppedMs : 0) };
  });
  const stop = stops.find(({ durationMs }) => durationMs >= askAfterMs);
  const isRecent =
    stop && (stop.lasts || now() - Date.parse(stop.time) - stop.durationMs < REMEMBERED_MS);
  const isAsked =
    isRecent && stop.given === null && stop.time !== settled && stopReasons.length > 0;

  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    // A finger that is typing must not have the page moved under it.
    if (!document.activeElement?.matches('input'))
      card.current?.scrollIntoView({ block: 'nearest' });
  }, [isAsked]);
  if (!isAsked) return null;

  const settle = (): void => {
    remember('stop', stop.time);
    setSettled(stop.time);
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
        <button type="button" onClick={settle}>
          {t('Skip', 'Omitir')}
        </button>
      </div>
      <Reasons
        reasons={stopReasons}
        onChoose={(reason) =>
          attempt(() => call('PUT', `/stops/${stop.id}/reason`, { reason }).then(settle))
        }
      />
    </section>
  );
}
