// Where the cylinders may be when a stop comes, after it, and during the homing that follows.
import type { KnownLevels } from '../../model/condition.js';
import type { Cylinder, End } from '../../model/description.js';
import type { Pass, Sequence } from '../../model/sequence.js';
import type { Step } from '../../model/steps.js';

/** What one cylinder does in a step. It may be anywhere between the ends that it may be at. */
export interface Stroke {
  readonly cylinder: Cylinder;
  /** The end that it is on its way to. Null if it stays, or if that is not known. */
  readonly to: End | null;
  readonly ends: readonly End[];
  /** The coils whose effect a bistable valve may keep: it holds the cylinder out, or still moves it. */
  readonly latched: readonly string[];
}

/** Any instant of one step, reached in one way. */
export interface StoppingPoint {
  /** Null where the cylinders may be anywhere: under a program with no cycle, or in setup. */
  readonly step: Step | null;
  readonly strokes: readonly Stroke[];
  /** The levels as the step's outputs switch, before anything has moved. */
  readonly atStart: KnownLevels;
  mayBeOn(output: string): boolean;
}

export function stoppingPointsOf(sequence: Sequence): StoppingPoint[] {
  if (sequence.description.steps.length === 0) return [anywhere(sequence)];
  return sequence.passes().flatMap((pass) => pointOf(sequence, pass));
}

export function anywhere({ description: { cylinders } }: Sequence): StoppingPoint {
  const strokes = cylinders.map((cylinder): Stroke => {
    const latched = latchedCoils(cylinder, ['out', 'home']);
    return { cylinder, to: null, ends: ['home', 'out'], latched };
  });
  return { step: null, strokes, atStart: {}, mayBeOn: () => true };
}

function pointOf(sequence: Sequence, { from, to }: Pass): StoppingPoint | [] {
  if (!to) return [];
  const outputs = sequence.outputsIn(to);
  const strokes = sequence.description.cylinders.map((cylinder): Stroke => {
    const [before, after] = [sequence.endOf(cylinder, from), sequence.endOf(cylinder, to)];
    const isMoving = before !== after;
    const latched = latchedCoils(cylinder, isMoving || after === 'out' ? [after] : []);
    return { cylinder, to: isMoving ? after : null, ends: [before, after], latched };
  });
  const atStart = { ...sequence.levelsAtEndOf(from), ...outputs };
  return { step: to.step, strokes, atStart, mayBeOn: (output) => outputs[output] !== false };
}

function latchedCoils({ valve, coils }: Cylinder, ends: readonly End[]): string[] {
  return valve === 'bistable' ? ends.flatMap((end) => coils[end] ?? []) : [];
}

/** A sensor's level is known only if the cylinder stays at one end. */
export function sensorsOver({ cylinder, ends }: Pick<Stroke, 'cylinder' | 'ends'>): KnownLevels {
  const levelAt = (end: End): boolean | undefined =>
    ends.includes(end) ? (ends.every((one) => one === end) ? true : undefined) : false;
  const { home, out } = cylinder.sensors;
  return { ...(home && { [home]: levelAt('home') }), ...(out && { [out]: levelAt('out') }) };
}

/** What is certain from a stop on, for as long as every output is off. */
export function levelsAfterStop({ outputs }: Sequence, { strokes }: StoppingPoint): KnownLevels {
  return strokes.reduce<KnownLevels>((levels, { cylinder, ends }) => {
    const sprung = cylinder.valve === 'monostable' ? (['home'] as const) : [];
    return { ...levels, ...sensorsOver({ cylinder, ends: [...ends, ...sprung] }) };
  }, outputs.levels(0));
}

/** What is certain in each step of the homing. It may begin before the springs have done. */
export function levelsInHoming(
  sequence: Sequence,
  point: StoppingPoint,
): { step: string; levels: KnownLevels }[] {
  const latched = point.strokes.flatMap((stroke) => stroke.latched);
  const levels = { ...levelsAfterStop(sequence, point) };
  for (const coil of latched) levels[coil] = undefined;
  return sequence.description.homing.map(({ name, moves, sets, resets }) => {
    for (const coil of resets) levels[coil] = false;
    for (const coil of sets) levels[coil] = true;
    const moving = point.strokes.filter(({ cylinder }) =>
      moves.some((move) => move.cylinder === cylinder),
    );
    for (const { cylinder, ends } of moving) {
      Object.assign(levels, sensorsOver({ cylinder, ends: [...ends, 'home'] }));
    }
    const during = { ...levels };
    for (const { cylinder } of moving)
      Object.assign(levels, sensorsOver({ cylinder, ends: ['home'] }));
    return { step: name, levels: during };
  });
}
