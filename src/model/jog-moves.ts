// The moves that a setter can select: each cylinder and axis either way, and each output that steps may name.
import { moveName, opposite, type Move } from './description.js';
import { homedOf } from './numerics.js';
import type { Sequence } from './sequence.js';
import type { Bits } from './signals.js';

export interface JogMove {
  /** As a cycle writes it: `A+`, `Spindle-` or `Blow`. */
  readonly name: string;
  /** The cylinder, the axis or the output that it belongs to. */
  readonly actuator: string;
  /** The outputs that the move switches on, and off. */
  readonly sets: Bits;
  readonly resets: Bits;
  /** What ends the move: a cylinder's arrival, the press that begins it, or letting go. */
  readonly endsOn: Move | 'press' | 'release';
  /** For an axis: 1 or -1. */
  readonly direction?: number;
  /** An input that must be on for the move to begin. */
  readonly needs?: string;
}

/** There are none without a setup key. */
export function jogMovesOf({ description, outputs, conditional, setupKey }: Sequence): JogMove[] {
  if (setupKey === null) return [];
  const { cylinders, steps, numerics } = description;
  const strokes = cylinders.flatMap((cylinder) =>
    (['out', 'home'] as const).map((to): JogMove => {
      const { coils, name: actuator } = cylinder;
      const [sets, resets] = [outputs.bit(coils[to] ?? ''), outputs.bit(coils[opposite(to)] ?? '')];
      return { name: moveName({ cylinder, to }), actuator, sets, resets, endsOn: { cylinder, to } };
    }),
  );
  const ofAxes = numerics.axes.flatMap(({ name: actuator, limits }) =>
    [1, -1].map((direction): JogMove => ({
      ...{ name: `${actuator}${direction > 0 ? '+' : '-'}`, actuator, direction },
      ...{ sets: outputs.bit(actuator), resets: 0, endsOn: 'release' },
      // Until an axis is homed, nothing tells where its limits are.
      ...(limits && { needs: homedOf(actuator) }),
    })),
  );
  const taken = [...strokes, ...ofAxes].reduce((bits, { sets }) => bits | sets, conditional);
  const ofOutputs = description.outputs.flatMap(({ name: actuator }): JogMove[] => {
    const bit = outputs.bit(actuator);
    if (bit & taken) return [];
    if (!steps.some(({ sets }) => sets.includes(actuator))) {
      return [{ name: actuator, actuator, sets: bit, resets: 0, endsOn: 'release' }];
    }
    return [
      { name: `${actuator}+`, actuator, sets: bit, resets: 0, endsOn: 'press' },
      { name: `${actuator}-`, actuator, sets: 0, resets: bit, endsOn: 'press' },
    ];
  });
  return [...strokes, ...ofAxes, ...ofOutputs];
}

/** The outputs once a move has begun. */
export function switchedBy({ sets, resets }: JogMove, before: Bits): Bits {
  return (before & ~resets) | sets;
}
