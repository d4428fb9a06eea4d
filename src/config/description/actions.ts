// Reads a step's actions, and works out which outputs they set, reset or pulse.
import { moveName, opposite, type CycleStep, type Move } from '../../model/description.js';
import { DescriptionError } from '../files/problems.js';
import {
  asOneStep,
  parseSequence,
  withBracketsJoined,
  type Action,
  type Group,
  type Piece,
} from './notation.js';
import type { Reader } from './reader.js';
import type { Signals } from './signals.js';

export type Effects = Pick<CycleStep, 'actions' | 'moves' | 'sets' | 'resets' | 'pulses'>;

const REMEDY = 'Name a cylinder from under cylinders, or an output from under outputs.';
const REMEDY_FOR_NUMBER =
  'A step gives an output its value with "set", and zeroes a counter with "zero".';

/** Parses one sequence, or a list of them. */
export function piecesOf(reader: Reader, written: string | readonly string[]): Piece[][] {
  const isDeclared = (name: string): boolean => reader.find(name, 'output') !== undefined;
  return withBracketsJoined([written].flat())
    .filter((one) => one !== undefined)
    .map((one) => parseSequence(one, isDeclared));
}

/** Reads one step's actions. A space separates steps, so `A- B-` is refused as ambiguous. */
export function together(reader: Reader, written: string | readonly string[]): Group {
  const groups = piecesOf(reader, written).map(([piece, another]): Group => {
    if (piece && 'actions' in piece && !another) return piece;
    const remedy = 'Put them in brackets to go together, or give each a step of its own.';
    throw new DescriptionError(`these are several steps, where one is wanted. ${remedy}`);
  });
  return asOneStep(groups);
}

export function effectsOf(reader: Reader, signals: Signals, written: readonly Action[]): Effects {
  const actions = written.map(({ name, sign }) => {
    const remedy = reader.find(name, 'number')?.role === 'number' ? REMEDY_FOR_NUMBER : REMEDY;
    return { name: reader.resolve(name, ['cylinder', 'output'], remedy).name, sign };
  });
  const moves: Move[] = [];
  const plain: Record<Action['sign'], string[]> = { '+': [], '-': [], '': [] };
  for (const [at, { name, sign }] of actions.entries()) {
    if (actions.findIndex((other) => other.name === name) < at) {
      throw new DescriptionError(
        `${name} is named twice in one step. Give each move a step of its own, or repeat them, as in (${name}+ ${name}-)x3.`,
      );
    }
    const cylinder = signals.cylinders.find((one) => one.name === name);
    const owner = signals.cylinders.find(({ coils }) => Object.values(coils).includes(name))?.name;
    if (owner)
      throw new DescriptionError(`${name} is ${owner}'s coil. Write ${owner}+ or ${owner}-.`);
    if (reader.conditionals.has(name)) {
      const remedy = 'Take it out of the step, or take out its "while".';
      throw new DescriptionError(`${name} follows its "while", so no step may name it. ${remedy}`);
    }
    if (reader.numbers.has(name)) {
      throw new DescriptionError(
        `${name} is an axis. A step of the cycle moves it, as in "move: ${name}, by: 40 mm". One with limits is homed after the cylinders.`,
      );
    }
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
