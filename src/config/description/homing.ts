// The steps that bring a machine's cylinders home, and then home its axes.
import type { CycleStep, Cylinder, Move } from '../../model/description.js';
import { homedOf, NO_NUMERIC_ACTIONS, type DescribedAxis } from '../../model/numerics.js';
import { verbatim } from '../../model/text.js';
import { DescriptionError } from '../files/problems.js';
import { effectsOf, effectsOfMoves, piecesOf } from './actions.js';
import type { Reader } from './reader.js';
import type { Written } from './schema.js';
import type { Signals } from './signals.js';

/** The steps of `home`. There are none if the user gave no order. */
export function readHoming(reader: Reader, { home }: Written, signals: Signals): CycleStep[] {
  if (home === undefined) return [];
  return (reader.attempt(['home'], () => inOrder(reader, signals, home)) ?? []).map(homingStep);
}

/** The steps that bring these cylinders home one at a time. */
export function homingInTurn(cylinders: readonly Cylinder[]): CycleStep[] {
  return cylinders.map((cylinder) => homingStep([{ cylinder, to: 'home' }]));
}

/** An axis that is homed already stays where it is. An endless one is never homed. */
export function homingOfAxes(axes: readonly DescribedAxis[]): CycleStep[] {
  return axes
    .filter(({ limits }) => limits)
    .map(({ name }) => ({
      ...homingStep([]),
      ...{ name, about: verbatim(name), actions: [name], pulses: [name], until: homedOf(name) },
      numeric: { ...NO_NUMERIC_ACTIONS, move: { axis: name, kind: 'home' } },
    }));
}

function homingStep(moves: readonly Move[]): CycleStep {
  const effects = effectsOfMoves(moves);
  const name = effects.actions.join(' ');
  return { name, about: verbatim(name), ...effects, until: true, for: null, withinMs: null };
}

/** Cylinders that `home` omits must have a spring return, so they are waited for first. */
function inOrder(reader: Reader, signals: Signals, written: string | string[]): Move[][] {
  const pieces = piecesOf(reader, written).flat();
  const order = pieces.map((piece) => {
    const actions = 'actions' in piece && piece.time === undefined ? piece.actions : [];
    const { moves } = effectsOf(reader, signals, actions);
    const isHoming = moves.length === actions.length && moves.every(({ to }) => to === 'home');
    if (isHoming && moves.length > 0) return [...moves];
    throw new DescriptionError(
      'this is the order in which cylinders come home. Write it like B- A-.',
    );
  });
  const named = order.flat().map(({ cylinder }) => cylinder);
  const twice = named.find((cylinder, at) => named.indexOf(cylinder) < at);
  if (twice) throw new DescriptionError(`${twice.name}- is given twice. Keep one.`);
  const missing = signals.cylinders.filter((cylinder) => !named.includes(cylinder));
  const stuck = missing.find(({ valve }) => valve !== 'monostable');
  if (stuck)
    throw new DescriptionError(`nothing would bring ${stuck.name} home. Add ${stuck.name}-.`);
  const sprung = missing.map((cylinder): Move => ({ cylinder, to: 'home' }));
  return sprung.length > 0 ? [sprung, ...order] : order;
}
