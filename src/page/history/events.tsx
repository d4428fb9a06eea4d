// Lists a period's stops and faults.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { FaultItem, StopItem } from '../../runtime/api/index.js';
import { call } from '../api.js';
import type { ViewProps } from '../live.js';
import { duration, localised } from '../locale.js';
import { attempt } from '../refusal.js';
import { Card, Reasons } from '../widgets.js';
import { capital, dateTime, say, stepWords, t } from '../words.js';
import { Paged } from './records.js';

interface ListProps extends Pick<ViewProps, 'info'> {
  readonly period: string;
}

type OnGiven = (stop: StopItem) => void;

export function Stops({ period, info, onGiven }: ListProps & { onGiven: OnGiven }): JSX.Element {
  return (
    <Card title={t('Stops', 'Paradas')}>
      <Paged<StopItem>
        route="/stops"
        query={period}
        empty={t('No stops in this period.', 'Sin paradas en este periodo.')}
      >
        {(stop) => <Stop key={stop.given} stop={stop} info={info} onGiven={onGiven} />}
      </Paged>
    </Card>
  );
}

function Stop({
  stop,
  info,
  onGiven,
}: Pick<ViewProps, 'info'> & { stop: StopItem; onGiven: OnGiven }): JSX.Element {
  const { id, time, reason, code, durationMs } = stop;
  const [given, setGiven] = useState(stop.given);
  const [isOpen, setOpen] = useState(false);
  const give = (next: string): void =>
    attempt(async () => {
      onGiven(await call('PUT', `/stops/${id}/reason`, { reason: next }));
      setGiven(next);
      setOpen(false);
    });
  const said = say(info.stopReasons.find((one) => one.reason === given)?.about) || given;
  const facts = [dateTime(time), durationMs !== null && duration(durationMs), code];
  return (
    <>
      <div class="entry">
        <p class="soft">{facts.filter(Boolean).join(' · ')}</p>
        <p>
          {capital(say(info.phrases[reason]) || reason)}
          {said && <strong> · {said}</strong>}
        </p>
      </div>
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {t('Reason…', 'Motivo…')}
      </button>
      {isOpen && <Reasons reasons={info.stopReasons} chosen={given} onChoose={give} />}
    </>
  );
}

export function Faults({ period, info }: ListProps): JSX.Element {
  return (
    <Card title={t('Faults', 'Fallos')}>
      <Paged<FaultItem>
        route="/faults"
        query={period}
        empty={t('No faults in this period.', 'Sin fallos en este periodo.')}
      >
        {({ time, code, step, cause, remedy, cleared, recording }) => (
          <>
            <div class="entry">
              <p class="soft">{[dateTime(time), code, stepWords(info, step)].join(' · ')}</p>
              <strong>{capital(localised(cause))}</strong>
              <p>{capital(localised(remedy))}</p>
              <p class="soft">
                {cleared === null
                  ? t('No reset recorded', 'Sin rearme registrado')
                  : `${t('Reset', 'Rearme')}: ${dateTime(cleared)}`}
              </p>
            </div>
            {recording !== null && (
              <a href={`#timing/${recording}`}>{t('Recording', 'Grabación')}</a>
            )}
          </>
        )}
      </Paged>
    </Card>
  );
}
