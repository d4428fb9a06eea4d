// Works out which outputs a step's actions set, reset or pulse.
import { moveName, opposite, type CycleStep, type Move } from '../../model/description.js';
import { DescriptionError, type Action } from './notation.js';
import type { Reader } from './reader.js';
import type { Signals } from './signals.js';

export type Effects = Pick<CycleStep, 'actions' | 'moves' | 'sets' | 'resets' | 'pulses'>;

const REMEDY = 'Name a cylinder from under cylinders, or an output from under outputs.';

export function effectsOf(reader: Reader, signals: Signals, written: readonly Action[]): Effects {
  const actions = written.map(({ name, sign }) => ({
    name: reader.resolve(name, ['cylinder', 'output'], REMEDY).name,
    sign,
  }));
  const moves: Move[] = [];
  const plain: Record<Action['sign'], string[]> = { '+': [], '-': [], '': [] };
  for (const [at, { name, sign }] of actions.entries()) {
    if (actions.findIndex((other) => other.name === name) < at) {
      throw new DescriptionError(
        `${name} is named twice in one step. Give each move a step of its own.`,
      );
    }
    const cylinder = signals.cylinders.find((one) => one.name === name);
    const owner = signals.cylinders.find(({ coils }) => Object.values(coils).includes(name))?.name;
    if (owner)
      throw new DescriptionError(`${name} is ${owner}'s coil. Write ${owner}+ or ${owner}-.`);
    if (!cylinder) plain[sign].push(name);
    else if (sign) moves.push({ cylinder, to: sign === '+' ? 'out' : 'home' });
    else
      throw new DescriptionError(
        `${name} is a cylinder. Write ${name}+ for out, ${name}- for home.`,
      );
  }
  const { sets, resets } = effectsOfMoves(moves);
  return {
    actions: actions.map(({ name, sign }) => name + sign),
    moves,
    sets: [...sets, ...plain['+']],
    resets: [...resets, ...plain['-']],
    pulses: plain[''],
  };
}

export function effectsOfMoves(moves: readonly Move[]): Effects {
  return {
    actions: moves.map(moveName),
    moves,
    sets: moves.flatMap(({ cylinder, to }) => cylinder.coils[to] ?? []),
    resets: moves.flatMap(({ cylinder, to }) => cylinder.coils[opposite(to)] ?? []),
    pulses: [],
  };
}
