// Homing undoes the cycle from wherever it stopped: of the cylinders that are out, the last one out
// goes home first.
import type { Cylinder, Description } from './description.js';
import type { Sequence } from './sequence.js';

/** While this step runs, `first` has gone out after `then`, so it must come home before it. */
export interface Precedence {
  readonly first: Cylinder;
  readonly then: Cylinder;
  readonly step: string;
}

/** The cylinders by their last move out in the text of the cycle, latest first. */
export function byLastMoveOut({ cylinders, steps }: Description): Cylinder[] {
  const outs = steps.flatMap(({ moves }) => moves).filter(({ to }) => to === 'out');
  return [...new Set([...outs.map(({ cylinder }) => cylinder).reverse(), ...cylinders])];
}

/** An order that suits every stopping point. Where none does, the order of `byLastMoveOut`. */
export function defaultHomingOrder(sequence: Sequence): Cylinder[] {
  const precedences = precedencesOf(sequence);
  const fallback = byLastMoveOut(sequence.description);
  const left = new Set(fallback);
  const mayGo = (cylinder: Cylinder): boolean =>
    !precedences.some(({ first, then }) => then === cylinder && left.has(first));
  const order: Cylinder[] = [];
  while (left.size > 0) {
    const next = [...left].find(mayGo);
    if (!next) return fallback;
    order.push(next);
    left.delete(next);
  }
  return order;
}

/** A stopping point that the description's order of homing does not suit. */
export function homingConflict(sequence: Sequence): Precedence | undefined {
  const turnOf = (cylinder: Cylinder): number =>
    sequence.description.homing.findIndex(({ moves }) =>
      moves.some((move) => move.cylinder === cylinder),
    );
  return precedencesOf(sequence).find(({ first, then }) => turnOf(first) > turnOf(then));
}

/** A cylinder that goes out must come home before all those that a stop would then leave out. */
function precedencesOf(sequence: Sequence): Precedence[] {
  const { cylinders } = sequence.description;
  return sequence.passes().flatMap(({ from, to }) => {
    const wasOut = (cylinder: Cylinder): boolean => sequence.endOf(cylinder, from) === 'out';
    const isOut = (cylinder: Cylinder): boolean => sequence.endOf(cylinder, to) === 'out';
    const going = cylinders.filter((one) => isOut(one) && !wasOut(one));
    const left = cylinders.filter(
      (one) => wasOut(one) && (isOut(one) || one.valve === 'centre-closed'),
    );
    const step = to?.step.name ?? '';
    return going.flatMap((first) => left.map((then) => ({ first, then, step })));
  });
}
