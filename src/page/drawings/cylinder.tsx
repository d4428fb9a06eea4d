import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { text } from '../../model/text.js';
import type { CylinderInfo } from '../../runtime/api/index.js';
import type { ViewProps } from '../live.js';
import { descriptionOf, number, say, t } from '../words.js';
import { Coil, Lamp, lit, Moved } from './marks.js';
import { strokeOf, type Stroke } from './pose.js';

const VALVES = {
  monostable: text('monostable', 'monoestable'),
  bistable: text('bistable', 'biestable'),
  'centre-closed': text('centre closed', 'centro cerrado'),
};
const STROKE = 84;
/** The width of one position of the valve symbol, and the centre of the position in use. */
const [BOX, PORTS_X, VALVE_Y] = [24, 100, 58];
const WAYS = {
  out: 'M-6 9V-9m-3 5 3-5 3 5M6-9V9m-3-5 3 5 3-5',
  home: 'M-6 9 6-9m-5 2 5-2v5.5M-6-9 6 9m-5-2 5 2v-5.5',
  closed: 'M-6-10v6m-3 0h6M6-10v6m-3 0h6M-6 10V4m-3 0h6M6 10V4m-3 0h6',
};

export function Cylinder(props: ViewProps & { cylinder: CylinderInfo }): JSX.Element {
  const { cylinder, status } = props;
  const { name, about, valve, coils, sensors } = cylinder;
  const last = useRef<Stroke | null>(null);
  const stroke = (last.current = strokeOf(cylinder, status, last.current));
  const position = status.sim?.plant[name] ?? stroke.position;
  const label = `${name}: ${number(100 * position)} % ${t('out', 'afuera')}`;
  return (
    <li class="cylinder" data-cylinder={name}>
      <p>
        <strong>{name}</strong> <span class="soft">{descriptionOf(name, about)}</span>
      </p>
      <p class="ends">
        {[sensors.home, sensors.out].map((sensor, end) =>
          sensor === null ? (
            <i key={end}>{t('no sensor', 'sin sensor')}</i>
          ) : (
            <Lamp key={end} {...props} name={sensor} />
          ),
        )}
      </p>
      <svg class="sketch" viewBox="0 0 200 70" role="img" aria-label={label}>
        <path class={lit('pipe', stroke.drive > 0)} d={`M7 30V41H${PORTS_X - 6}V48`} />
        <path class={lit('pipe', stroke.drive < 0)} d={`M101 30v5H${PORTS_X + 6}V48`} />
        <rect class="frame" x="2" y="6" width="104" height="24" rx="3" />
        {[sensors.home, sensors.out].map(
          (sensor, end) =>
            sensor !== null && (
              <rect
                key={end}
                class={lit('lamp', status.inputs[sensor])}
                {...{ x: 5 + end * STROKE, y: 1, width: 14, height: 5 }}
              />
            ),
        )}
        <Moved x={12 + STROKE * position} y={18}>
          <path class="rod" d="M0-2.5H96V-8h6V8H96V2.5H0Z" />
          <rect class="metal" x="-3.5" y="-11" width="7" height="22" rx="1" />
        </Moved>
        <ValveSymbol {...props} drive={stroke.drive} />
      </svg>
      <p class="coils">
        <Coil {...props} name={coils.out} />
        <span class="soft">{say(VALVES[valve])}</span>
        {coils.home !== null && <Coil {...props} name={coils.home} />}
      </p>
    </li>
  );
}

/** Draws the valve as on a pneumatic diagram: the position in use slides under the ports. */
function ValveSymbol({
  cylinder: { valve, coils },
  status: { outputs },
  drive,
}: ViewProps & { cylinder: CylinderInfo; drive: number }): JSX.Element {
  const isCentred = valve === 'centre-closed';
  const ways = isCentred ? [WAYS.out, WAYS.closed, WAYS.home] : [WAYS.out, WAYS.home];
  const half = (BOX * ways.length) / 2;
  const ends = [
    { side: -1, coil: coils.out, hasSpring: isCentred },
    { side: 1, coil: coils.home, hasSpring: valve !== 'bistable' },
  ];
  return (
    <Moved x={PORTS_X + drive * (half - BOX / 2)} y={VALVE_Y}>
      {ways.map((way, at) => (
        <g key={way} transform={`translate(${BOX * (at + 0.5) - half} 0)`}>
          <rect class="spool" x={-BOX / 2} y="-10" width={BOX} height="20" />
          <path class="way" d={way} />
        </g>
      ))}
      {ends.map(({ side, coil, hasSpring }) => (
        <g key={side} transform={`scale(${side} 1) translate(${half} 0)`}>
          {hasSpring && <path class="way" d={`M0 ${coil === null ? 4 : -6}l2-4 4 7 4-7 4 7 2-3`} />}
          {coil !== null && <path class={lit('lamp', outputs[coil])} d="M0 0H17V10H0ZM5 10 12 0" />}
        </g>
      ))}
    </Moved>
  );
}
