import { Fragment, type JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Condition } from '../../model/condition.js';
import type { Grafcet } from '../../model/grafcet.js';
import type { ViewProps } from '../live.js';
import { gloss, language, number, say, t } from '../words.js';
import { useFollow } from '../auto-scroll.js';
import { Formula, Step } from './step.js';
import './grafcet.css';
import { layOut, type Link } from './layout.js';
import { isMet, partsOf } from './conditions.js';

type Props = ViewProps & { readonly chart: Grafcet };

/** A described cycle in the symbols of IEC 60848, with the active step and what it waits for. */
export function LiveGrafcet({ info, status, chart }: Props): JSX.Element {
  const active = status.grafcet?.step;
  const box = useFollow(active, '[aria-current]');
  const { lines, links, lanes } = useMemo(() => layOut(chart.steps), [chart]);
  const stepAt = (at: number, isLive: boolean): JSX.Element | undefined => {
    const step = chart.steps[at];
    const props = { info, chart, number: at, line: lines[at] ?? 0, ...(isLive && { status }) };
    return step && <Step key={at} step={step} {...props} />;
  };
  // Of up to 200 steps, only the active one is drawn again for each status.
  const still = useMemo(() => chart.steps.map((_, at) => stepAt(at, false)), [chart, language]);
  const wires = useMemo(() => links.map((link, at) => <Wire key={at} {...link} />), [links]);

  return (
    <div class="grafcet">
      <Awaited info={info} status={status} chart={chart} />
      <div class="sheet" ref={box} role="region" tabIndex={0} aria-label={t('Steps', 'Pasos')}>
        <div class="steps" role="list" style={{ '--lanes': lanes }}>
          {still.map((step, at) => (at === active ? stepAt(at, true) : step))}
          {wires}
        </div>
        <p class="legend">
          {t(
            'A stop or a fault goes to step 0 from any step. A dot is “and”, a plus “or”, a bar “not”; 2s/X3 is 2 s in step 3, and n counts rounds.',
            'Una parada o un fallo lleva al paso 0 desde cualquiera. El punto es «y», el más «o», la barra «no»; 2s/X3 son 2 s en el paso 3, y n cuenta vueltas.',
          )}
        </p>
      </div>
    </div>
  );
}

function Wire({ from, to, lane }: Link): JSX.Element {
  const gridRow = `${Math.min(from, to)} / ${Math.max(from, to)}`;
  const way = `${lane === 0 ? 'left' : 'right'} ${to < from ? 'up' : 'down'}`;
  return <div aria-hidden="true" class={`link ${way}`} style={{ gridRow, '--lane': lane }} />;
}

/** What is still missing, in words. It stays in sight when the active step is scrolled away. */
function Awaited({ info, status, chart }: Props): JSX.Element | null {
  const { grafcet: place, fault, waitingFor } = status;
  const step = place && chart.steps[place.step];
  if (!step) return null;
  const { when = true } = step.transitions[place.transition] ?? {};
  const missing = fault ? [] : partsOf(when).filter((part) => !isMet(part, status));
  const aboutOf = (part: Condition): string =>
    typeof part === 'string'
      ? gloss(part, (chart.terms[part] ?? info.inputs[part] ?? info.outputs[part])?.about)
      : '';
  const rounds = place.rounds.map(
    ({ round, of }) => `${number(round)} ${t('of', 'de')} ${number(of)}`,
  );
  return (
    <div class="waits">
      <p class="where">
        <strong>
          {t('Step', 'Paso')} {number(place.step)}
        </strong>
        {rounds.length > 0 && (
          <span data-rounds>
            {t('round', 'vuelta')} {rounds.join(' › ')}
          </span>
        )}
      </p>
      <p class="lacks" data-missing>
        {missing.length === 0
          ? waitingFor.map((key) => say(info.phrases[key])).join(' ')
          : `${t('Waits for', 'Espera')} `}
        {missing.map((part, at) => (
          <Fragment key={at}>
            {at > 0 && '; '}
            <strong>
              <Formula of={part} terms={chart.terms} />
            </strong>
            {aboutOf(part) && `: ${aboutOf(part)}`}
          </Fragment>
        ))}
      </p>
    </div>
  );
}
