import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { CountersItem, Wear } from '../../runtime/api/index.js';
import { call, useFetched } from '../api.js';
import { Loaded, REFRESH_MS } from '../history/records.js';
import { Card, Confirm, Figure } from '../widgets.js';
import { capital, dateTime, number, seconds, t } from '../words.js';

export function ToolCounter(): JSX.Element {
  const [answer, setAnswer] = useState<unknown>();
  const counters = useFetched<CountersItem>('/counters', REFRESH_MS, answer);
  return (
    <Card title={t('Tool', 'Herramienta')}>
      <Loaded from={counters}>
        {({ toolParts, toolReset, toolLife }) => (
          <div class="row">
            <div class="entry">
              <dl>
                <Figure
                  name="tool"
                  label={t('Parts with this tool', 'Piezas con esta herramienta')}
                  value={number(toolParts)}
                />
              </dl>
              {toolLife !== undefined && (
                <label>
                  {t('Left until sharpening', 'Faltan para el afilado')}:{' '}
                  {number(Math.max(0, toolLife - toolParts))} / {number(toolLife)}
                  <progress value={toolParts} max={toolLife} />
                </label>
              )}
              <p class="soft">
                {toolReset === null
                  ? t('No change recorded', 'Sin cambios registrados')
                  : `${t('Since', 'Desde')} ${dateTime(toolReset)}`}
              </p>
            </div>
            <Confirm
              label={t('Reset counter', 'Poner a cero')}
              question={t(
                'Has the tool been changed? Its count goes back to zero.',
                '¿Se ha cambiado la herramienta? Su cuenta vuelve a cero.',
              )}
              action={() => call('POST', '/counters/tool/reset').then(setAnswer)}
            />
          </div>
        )}
      </Loaded>
    </Card>
  );
}

export function ActuatorWear(): JSX.Element | null {
  const [answer, setAnswer] = useState<unknown>();
  const wear = useFetched<Wear>('/wear', REFRESH_MS, answer);
  if (wear.error === null && !wear.data?.items.length) return null;
  return (
    <Card title={t('Actuator wear', 'Desgaste de actuadores')}>
      <Loaded from={wear}>
        {({ items }) => (
          <ul class="entries">
            {items.map((item) => (
              <li key={item.step} class={item.isDrifting ? 'needs-care' : undefined}>
                <Travel {...item} />
                <Confirm
                  label={t('Relearn', 'Reaprender')}
                  question={t(
                    `Forget the baseline (${item.actuator})? Do this only after a repair.`,
                    `¿Olvidar la referencia (${item.actuator})? Hágalo solo tras una reparación.`,
                  )}
                  action={() => call('POST', '/wear/reset', { steps: [item.step] }).then(setAnswer)}
                />
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Card>
  );
}

function Travel(item: Wear['items'][number]): JSX.Element {
  const { baselineMs, recentMs, band, cyclesToLearn } = item;
  const time = (ms: number | null): string => (ms === null ? '–' : seconds(ms, 2));
  return (
    <div class="entry">
      {item.isDrifting && <strong class="care-mark">▲ {t('Drifting', 'Se desvía')}</strong>}
      <strong>{capital(item.actuator)}</strong>
      <dl class="figures travel">
        <Figure label={t('Recent', 'Reciente')} value={time(recentMs)} />
        <Figure label={t('Baseline', 'Referencia')} value={time(baselineMs)} />
        <Figure label={t('Fault at', 'Fallo a')} value={time(item.limitMs)} />
      </dl>
      <p class="soft">
        {band
          ? `${t('Normal', 'Normal')}: ${time(band.minMs)} – ${time(band.maxMs)}`
          : t(
              `Learning. Good Auto cycles to go: ${cyclesToLearn}`,
              `Aprendiendo. Ciclos buenos en Auto que faltan: ${cyclesToLearn}`,
            )}
      </p>
    </div>
  );
}
