import type { JSX } from 'preact';
import type { SignalSpec } from '../../model/signals.js';
import type { ViewProps } from '../live.js';
import { Card } from '../parts.js';
import { gloss, level, t } from '../words.js';

export function Signals({ info, status }: ViewProps): JSX.Element {
  const sides = [
    [t('Inputs', 'Entradas'), info.inputs, status.inputs],
    [t('Outputs', 'Salidas'), info.outputs, status.outputs],
  ] as const;
  return (
    <div class="columns">
      {sides.map(([title, specs, levels]) => (
        <Card title={title} key={title}>
          <ul class="signals">
            {Object.entries<SignalSpec>(specs).map(([name, { about }]) => {
              const isStale = status.stale.includes(name);
              return (
                <li
                  key={name}
                  data-signal={name}
                  data-level={isStale ? '?' : levels[name] ? 'ON' : 'off'}
                  data-suspect={status.suspects.includes(name) || undefined}
                >
                  <span class="level">{isStale ? '?' : level(levels[name])}</span>
                  <strong>{name}</strong>
                  <span class="soft">{gloss(name, about)}</span>
                </li>
              );
            })}
          </ul>
        </Card>
      ))}
    </div>
  );
}
