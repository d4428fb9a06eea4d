import type { JSX } from 'preact';
import type { DescribedInfo } from '../../runtime/api/index.js';
import { Circuit } from '../drawings/circuit.js';
import { Drawing } from '../drawings/drawing.js';
import { LiveGrafcet } from '../grafcet/grafcet.js';
import type { ViewProps } from '../live.js';
import { say, t } from '../words.js';
import { DataEntry } from './data-entry.js';
import './data-entry.css';
import { Devices, Signals } from './io-status.js';
import { Jog } from './jog.js';
import './overview.css';
import './low-screen.css';
import { Counters, Timers } from './counters.js';

export function Overview(props: ViewProps): JSX.Element {
  const { described } = props.info;
  return (
    <>
      <div class="stage">
        {described ? <Described {...props} described={described} /> : <BuiltIn {...props} />}
      </div>
      <DataEntry {...props} />
      <div class="stack details">
        <Signals {...props} />
        <Devices {...props} />
      </div>
    </>
  );
}

function BuiltIn(props: ViewProps): JSX.Element {
  return (
    <section class="card machine" aria-label={say(props.info.title)}>
      <Drawing {...props} />
      <div class="stack side">
        <Counters {...props} />
        <Timers {...props} />
      </div>
      <Sequence {...props} />
    </section>
  );
}

function Described({ described, ...props }: ViewProps & { described: DescribedInfo }): JSX.Element {
  const { cylinders, grafcet } = described;
  const isInSetup = props.status.mode === 'setup';
  return (
    <div class="described">
      <section class="card" aria-label={say(props.info.title)}>
        <div class="tallies">
          <div class="stack">
            <Counters {...props} />
          </div>
          <Timers {...props} />
        </div>
        <Circuit {...props} cylinders={cylinders} />
      </section>
      {isInSetup && <Jog {...props} described={described} />}
      {grafcet && !isInSetup && (
        <section class="card cycle" aria-label="GRAFCET">
          <LiveGrafcet {...props} chart={grafcet} />
        </section>
      )}
    </div>
  );
}

function Sequence({ info, status }: ViewProps): JSX.Element {
  return (
    <ol class="sequence" aria-label={t('Sequence', 'Secuencia')}>
      {Object.entries(info.steps).map(([step, words]) => (
        <li key={step} aria-current={step === status.step ? 'step' : undefined}>
          {say(words)}
        </li>
      ))}
    </ol>
  );
}
