import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { SimStatus } from '../../runtime/api/index.js';
import { FieldInputs, valuesOf, type Typed } from '../fields.js';
import type { ViewProps } from '../live.js';
import { Choice } from '../parts.js';
import { attempt } from '../refusal.js';
import { level, number, seconds, t } from '../words.js';
import { act as send, type Act } from './actions.js';
import './bench.css';
import { Panel } from './panel.js';
import { Troubles } from './troubles.js';

const SPEEDS = [0.1, 1, 5, 20];

export function BenchPanel({ info, status, sim }: ViewProps & { sim: SimStatus }): JSX.Element {
  const [stock, setStock] = useState<Typed>({});
  const act: Act = (path, body) => attempt(() => send(path, body));
  const title = t('Test bench: simulated', 'Banco de pruebas: simulado');

  const load = (event: Event): void => {
    event.preventDefault();
    const usual = Object.entries(info.stock).map(([key, field]) => [key, field.default] as const);
    attempt(async () =>
      send('load', { ...Object.fromEntries(usual), ...valuesOf(info.stock, stock) }),
    );
  };

  return (
    <section class="card bench" aria-label={title}>
      <h2>{title}</h2>
      <Panel info={info} status={status} sim={sim} act={act} />
      <button
        type="button"
        aria-pressed={sim.operator}
        onClick={() => act(`operator/${sim.operator ? 'off' : 'on'}`)}
      >
        {t('Simulated operator', 'Operario simulado')}: {level(sim.operator)}
      </button>

      <h3>
        {t('Time', 'Tiempo')} <span data-sim-time>{seconds(sim.nowMs, 3)}</span>
      </h3>
      <Choice
        label={t('Speed', 'Velocidad')}
        options={SPEEDS.map((speed) => [speed, `${number(speed, 1)}×`] as const)}
        value={sim.speed}
        onChange={(speed) => act('speed', { speed })}
      />
      <div class="pair">
        <button
          type="button"
          aria-pressed={sim.speed === 0}
          onClick={() => act('speed', { speed: sim.speed === 0 ? 1 : 0 })}
        >
          {t('Pause', 'Pausa')}
        </button>
        <button type="button" onClick={() => act('step')}>
          {t('One scan', 'Un ciclo')}
        </button>
      </div>

      {Object.keys(info.stock).length > 0 && (
        <form class="pair" onSubmit={load}>
          <FieldInputs fields={info.stock} typed={stock} onChange={setStock} />
          <button>{t('Load', 'Cargar')}</button>
        </form>
      )}
      <Troubles info={info} sim={sim} act={act} />
    </section>
  );
}
