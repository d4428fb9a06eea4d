import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { NumberInfo } from '../../runtime/api/index.js';
import type { ViewProps } from '../live.js';
import { measure } from '../words.js';
import type { Act } from './panel.js';

/** A drag sends a value at most this often, so that it cannot queue up ahead of a button. */
const SEND_EVERY_MS = 100;

/** A slider for each numeric input. Moving one that is simulated holds it, until that is cleared. */
export function Sliders({ info, status, act }: ViewProps & { act: Act }): JSX.Element {
  const inputs = info.described?.numbers.filter(
    ({ kind }) => kind === 'number' || kind === 'counter',
  );
  return (
    <>
      {inputs?.map((number) => (
        <Slider
          key={number.name}
          {...number}
          value={status.values[number.name] ?? null}
          act={act}
        />
      ))}
    </>
  );
}

function Slider({
  name,
  unit,
  range: [lowest, highest],
  value,
  act,
}: NumberInfo & { value: number | null; act: Act }): JSX.Element {
  const dragged = useRef<{ value: number; atMs: number } | null>(null);
  const move = (to: number, isLast: boolean): void => {
    const { atMs = -Infinity } = dragged.current ?? {};
    const isDue = isLast || performance.now() - atMs >= SEND_EVERY_MS;
    if (isDue) act('set', { [name]: to });
    dragged.current = isLast ? null : { value: to, atMs: isDue ? performance.now() : atMs };
  };
  return (
    <label class="slider">
      <span>
        {name} <strong>{measure(value, unit)}</strong>
      </span>
      <input
        type="range"
        name={name}
        min={lowest}
        max={highest}
        step={10 ** Math.floor(Math.log10((highest - lowest) / 100))}
        value={dragged.current?.value ?? value ?? lowest}
        aria-valuetext={measure(value, unit)}
        onInput={({ currentTarget }) => move(currentTarget.valueAsNumber, false)}
        onChange={({ currentTarget }) => move(currentTarget.valueAsNumber, true)}
      />
    </label>
  );
}
