import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SimStatus } from '../../runtime/api/index.js';
import type { ViewProps } from '../live.js';
import { capital, say, t } from '../words.js';
import type { Act } from './actions.js';
import { labelOf } from './labels.js';

type Props = Pick<ViewProps, 'info'> & { readonly sim: SimStatus; readonly act: Act };

/** Injects faults, lists those that are present, and clears them. */
export function Troubles({ info, sim, act }: Props): JSX.Element {
  const sensors = Object.keys(info.inputs).filter((name) => !info.inputs[name]?.panel);
  const names = [
    ...new Set([...sensors, ...Object.keys(info.inputs), ...Object.keys(info.outputs)]),
  ];
  const [signal, setSignal] = useState(names[0] ?? '');
  const wordsFor = (how: boolean | 'chatter'): string => {
    if (how === 'chatter') return t('chatters', 'rebota');
    return how ? t('stuck on', 'fijo en 1') : t('stuck off', 'fijo en 0');
  };

  return (
    <>
      <h3>{t('Inject a fault', 'Provocar un fallo')}</h3>
      <select
        aria-label={t('Signal', 'Señal')}
        value={signal}
        onChange={({ currentTarget }) => setSignal(currentTarget.value)}
      >
        {names.map((name) => (
          <option key={name} value={name}>
            {labelOf(name)}
          </option>
        ))}
      </select>
      <div class="choice">
        {([true, false, 'chatter'] as const).map((how) => (
          <button
            key={how}
            type="button"
            onClick={() =>
              how === 'chatter' ? act(`chatter/${signal}`) : act('stick', { [signal]: how })
            }
          >
            {capital(wordsFor(how))}
          </button>
        ))}
      </div>
      {Object.entries(sim.stuck).map(([name, how]) => (
        <button key={name} type="button" class="injected" onClick={() => act(`unstick/${name}`)}>
          ✕ {t('Clear', 'Quitar')}: {labelOf(name)} {wordsFor(how)}
        </button>
      ))}
      {Object.entries(info.troubles).map(([trouble, about]) => {
        const isPresent = sim.troubles.includes(trouble);
        return (
          <button
            key={trouble}
            type="button"
            class={isPresent ? 'injected' : 'trouble'}
            onClick={() => act(`${isPresent ? 'clear' : 'inject'}/${trouble}`)}
          >
            {isPresent ? `✕ ${t('Clear', 'Quitar')}: ${say(about)}` : capital(say(about))}
          </button>
        );
      })}
    </>
  );
}
