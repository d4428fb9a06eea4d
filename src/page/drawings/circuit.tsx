import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { SignalSpec } from '../../model/signals.js';
import type { CylinderInfo } from '../../runtime/api/index.js';
import type { ViewProps } from '../live.js';
import { descriptionOf, t } from '../words.js';
import './circuit.css';
import { Cylinder } from './cylinder.js';
import { Coil, Lamp } from './marks.js';
import { Numbers } from './numbers.js';

/** With more cylinders than this, each cylinder is drawn smaller. */
const FEW = 4;

/** Draws a described machine: each cylinder with its valve, and then the other signals. */
export function Circuit({
  cylinders,
  ...props
}: ViewProps & { cylinders: readonly CylinderInfo[] }): JSX.Element {
  const { inputs, outputs } = props.info;
  const drawn = cylinders.flatMap(({ coils, sensors }) => [
    ...[coils.out, coils.home],
    ...[sensors.out, sensors.home],
  ]);
  const sides = [
    [t('Inputs', 'Entradas'), inputs, Lamp],
    [t('Outputs', 'Salidas'), outputs, Coil],
  ] as const;
  // On a low screen the circuit scrolls, so a fault's suspect sensor is scrolled into view.
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const mark = box.current?.querySelector('[data-suspect]');
    const aboveBy =
      (box.current?.getBoundingClientRect().top ?? 0) - (mark?.getBoundingClientRect().top ?? 0);
    if (mark) box.current?.scrollBy(0, -aboveBy - box.current.clientHeight / 3);
  }, [props.status.suspects.join()]);
  const isBare = cylinders.length === 0;
  return (
    <div
      class="stack circuit"
      ref={box}
      role="group"
      tabIndex={0}
      aria-label={t('Circuit', 'Circuito')}
    >
      <Numbers status={props.status} numbers={props.info.described?.numbers ?? []} />
      {!isBare && (
        <ul class={cylinders.length > FEW ? 'cylinders many' : 'cylinders'}>
          {cylinders.map((cylinder) => (
            <Cylinder key={cylinder.name} {...props} cylinder={cylinder} />
          ))}
        </ul>
      )}
      {sides.map(([title, specs, Mark]) => {
        const others = Object.entries<SignalSpec>(specs).filter(([name]) => !drawn.includes(name));
        if (others.length === 0) return null;
        return (
          <ul key={title} class={isBare ? 'marks worded' : 'marks'} aria-label={title}>
            {others.map(([name, { about }]) => (
              <li key={name}>
                <Mark {...props} name={name} />
                {isBare && <span class="soft">{descriptionOf(name, about)}</span>}
              </li>
            ))}
          </ul>
        );
      })}
    </div>
  );
}
