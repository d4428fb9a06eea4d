import type { JSX } from 'preact';
import type { DescribedInfo } from '../../runtime/api/index.js';
import { call } from '../api.js';
import type { ViewProps } from '../live.js';
import { attempt } from '../refusal.js';
import { Toggle } from '../widgets.js';
import { descriptionOf, say, t } from '../words.js';
import './jog.css';

/** In setup, each actuator with its moves. A touch only selects: the machine's own buttons move it. */
export function Jog({
  info,
  status,
  described,
}: ViewProps & { described: DescribedInfo }): JSX.Element {
  const { jog, waitingFor, state } = status;
  const select = (move: string): void => attempt(() => call('POST', '/commands/jog', { move }));
  const isMoving = state === 'running';
  const isBlocked =
    !isMoving && !waitingFor.some((key) => ['a move', 'Start to jog'].includes(key));
  const why = isMoving
    ? t('Moving.', 'En movimiento.')
    : waitingFor.map((key) => say(info.phrases[key])).join(' ');
  return (
    <section class="card jog" aria-label={t('Setting up', 'Ajuste')}>
      <p class={isBlocked ? 'why blocked' : 'why'} data-jog tabIndex={0}>
        {jog && <strong>{jog.replace('-', '−')}: </strong>}
        {why}
      </p>
      <ul>
        {described.actuators.map(({ name, moves }) => {
          const cylinder = described.cylinders.find((one) => one.name === name);
          const kind = cylinder ? 'cylinder' : info.outputs[name]?.isAxis ? 'axis' : 'output';
          return (
            <li key={name}>
              <p>
                <strong>{name}</strong>{' '}
                <span class="soft">
                  {descriptionOf(name, (cylinder ?? info.outputs[name])?.about)}
                </span>
              </p>
              {moves.map((move) => (
                <Toggle key={move} isOn={move === jog} onClick={() => select(move)}>
                  <span class="spoken">{name} </span>
                  {labelOf(move.slice(name.length), kind)}
                </Toggle>
              ))}
            </li>
          );
        })}
      </ul>
    </section>
  );
}

function labelOf(sign: string, kind: 'cylinder' | 'axis' | 'output'): string {
  if (sign === '') return t('On while held', 'Activa al pulsar');
  const [plus, minus] = {
    cylinder: [t('Out', 'Sacar'), t('Home', 'Recoger')],
    axis: [t('Forward', 'Adelante'), t('Back', 'Atrás')],
    output: [t('On', 'Encender'), t('Off', 'Apagar')],
  }[kind];
  return sign === '+' ? `+ ${plus ?? ''}` : `− ${minus ?? ''}`;
}
