import type { CycleStep, Move } from '../../model/description.js';
import { verbatim } from '../../model/text.js';
import { effectsOf, effectsOfMoves } from './actions.js';
import { Miswritten, parseMoves } from './notation.js';
import type { Reader } from './reader.js';
import type { Written } from './schema.js';
import type { Signals } from './signals.js';

/** The steps that bring every cylinder home. */
export function readHoming(
  reader: Reader,
  { home }: Written,
  signals: Signals,
  steps: readonly CycleStep[],
): CycleStep[] {
  const order =
    home === undefined
      ? lastOutFirst(signals, steps)
      : reader.attempt(['home'], () => inOrder(reader, signals, home));
  return (order ?? []).map((moves) => {
    const effects = effectsOfMoves(moves);
    const name = effects.actions.join(' ');
    return { name, about: verbatim(name), ...effects, until: true, for: null, withinMs: null };
  });
}

function lastOutFirst({ cylinders }: Signals, steps: readonly CycleStep[]): Move[][] {
  const outs = steps.flatMap(({ moves }) => moves).filter(({ to }) => to === 'out');
  const order = new Set([...outs.map(({ cylinder }) => cylinder).reverse(), ...cylinders]);
  return [...order].map((cylinder) => [{ cylinder, to: 'home' }]);
}

/** A spring has brought home those that are left out, so they are waited for first. */
function inOrder(reader: Reader, signals: Signals, written: string | string[]): Move[][] {
  const groups = [written].flat().flatMap(parseMoves);
  const order = groups.map((actions) => {
    const { moves } = effectsOf(reader, signals, actions);
    if (moves.length === actions.length && moves.every(({ to }) => to === 'home'))
      return [...moves];
    throw new Miswritten('this is the order in which cylinders come home. Write it like B- A-.');
  });
  const named = order.flat().map(({ cylinder }) => cylinder);
  const twice = named.find((cylinder, at) => named.indexOf(cylinder) < at);
  if (twice) throw new Miswritten(`${twice.name}- is given twice. Keep one.`);
  const missing = signals.cylinders.filter((cylinder) => !named.includes(cylinder));
  const stuck = missing.find(({ valve }) => valve !== 'monostable');
  if (stuck) throw new Miswritten(`nothing would bring ${stuck.name} home. Add ${stuck.name}-.`);
  const sprung = missing.map((cylinder): Move => ({ cylinder, to: 'home' }));
  return sprung.length > 0 ? [sprung, ...order] : order;
}
