import { z } from 'zod';
import type { Block, CycleStep, Cylinder, Move } from '../../model/description.js';
import type { Fields } from '../../model/fields.js';
import { text, verbatim } from '../../model/text.js';
import { spelling } from '../../model/written.js';
import { mismatch, quote, type Path } from '../files/problems.js';
import { isMapping, valueAt } from '../schema.js';
import { effectsOf, effectsOfMoves, type Effects } from './actions.js';
import { COUNT, TIME } from './job.js';
import { DescriptionError, parseMoves, type Action } from './notation.js';
import type { Reader } from './reader.js';
import { namedStep, repeatOf, STEP_SHAPE, type Written, type WrittenStep } from './schema.js';
import type { Signals } from './signals.js';

const MOST_STEPS = 200;
const DEEPEST = 4;
const REPEAT = repeatOf(z.unknown().optional());

/** Reads a cycle, in the notation or as a list, into its steps and the blocks that repeat. */
export class Cycle {
  readonly steps: CycleStep[] = [];
  readonly blocks: Block[] = [];
  /** Where each step was written. */
  readonly paths: Path[] = [];
  private isFull = false;

  constructor(
    private readonly reader: Reader,
    private readonly signals: Signals,
    private readonly job: Fields,
  ) {}

  read(given: unknown, path: Path, depth = 0): void {
    if (typeof given === 'string') this.readNotation(given, path);
    else if (Array.isArray(given) && given.length > 0) {
      given.forEach((item, at) => this.readItem(item, [...path, at], depth));
    } else {
      const wanted = 'moves like A+ B+ (A- B-), or a list of steps, each after a dash';
      this.reader.addProblem(path, mismatch(Array.isArray(given) ? null : given, wanted));
    }
  }

  private readNotation(written: string, path: Path): void {
    const groups = this.reader.attempt(path, () => parseMoves(written)) ?? [];
    for (const actions of groups.slice(0, MOST_STEPS + 1)) {
      this.add(null, this.effects(actions, path), {}, path);
    }
  }

  private readItem(item: unknown, path: Path, depth: number): void {
    if (this.isFull) return;
    if (typeof item === 'string') this.readNotation(item, path);
    else if (valueAt(item, 'repeat') !== undefined) this.readRepeat(item, path, depth);
    else if (isNamed(item)) this.readNamed(item, path);
    else this.readStep(null, item, path);
  }

  private readNamed(item: Record<string, unknown>, path: Path): void {
    const [name = '', stray] = Object.keys(item);
    if (stray === undefined) this.readStep(name, item[name], [...path, name]);
    else {
      const remedy = `Put a step's keys under its name, as in "NAME: { do: A+, for: 1s }", and a dash before the next step.`;
      this.reader.addProblem([...path, stray], `this is beside the step ${quote(name)}. ${remedy}`);
    }
  }

  private readRepeat(item: unknown, path: Path, depth: number): void {
    const { reader, steps, blocks } = this;
    const keys = reader.parse(REPEAT, item, path);
    if (depth === DEEPEST) {
      reader.addProblem(path, `repeats go ${DEEPEST} deep at most. Write this one out.`);
      return;
    }
    if (!keys) return;
    const [first, at] = [steps.length, blocks.length];
    const times = this.figure(COUNT, keys.repeat, [...path, 'repeat']) ?? 1;
    this.read(keys.steps, [...path, 'steps'], depth + 1);
    blocks.splice(at, 0, { first, last: steps.length - 1, times });
  }

  private readStep(name: string | null, given: unknown, path: Path): void {
    const keys: WrittenStep | undefined = this.reader.parse(namedStep, given, path);
    if (!keys) return;
    if ([keys.do, keys.until, keys.for].every((key) => key === undefined)) {
      const message = 'this step does nothing and waits for nothing. Give it do, until or for.';
      this.reader.addProblem(path, message);
    }
    const at = isMapping(given) ? [...path, 'do'] : path;
    const actions = this.reader.attempt(at, () => together(keys.do ?? [])) ?? [];
    this.add(name, this.effects(actions, at), keys, path);
  }

  private effects(actions: readonly Action[], path: Path): Effects {
    const { reader, signals } = this;
    return reader.attempt(path, () => effectsOf(reader, signals, actions)) ?? effectsOfMoves([]);
  }

  private add(given: string | null, effects: Effects, keys: WrittenStep, path: Path): void {
    const { reader, steps } = this;
    if (steps.length === MOST_STEPS) {
      const message = `the cycle passes the limit of ${MOST_STEPS} steps here. Use repeat.`;
      if (!this.isFull) reader.addProblem(path, message);
      this.isFull = true;
      return;
    }
    const number = steps.length + 1;
    const name = reader.declare(given ?? `step${number}`, 'step', path);
    const time = this.figure(TIME, keys.for, [...path, 'for']) ?? null;
    const { within: withinMs = null } = keys;
    if (typeof time === 'number' && withinMs !== null && time > withinMs) {
      const message = 'the step lasts longer than this, by its "for". Allow it more time.';
      reader.addProblem([...path, 'within'], message);
    }
    const does = effects.actions.join(' ');
    const numbered = (word: string): string => `${word} ${number}${does && `: ${does}`}`;
    const about = given === null ? text(numbered('step'), numbered('paso')) : verbatim(name);
    const until = reader.condition(keys.until, [...path, 'until']) ?? true;
    steps.push({ name, about: keys.about ?? about, ...effects, until, for: time, withinMs });
    this.paths.push(path);
  }

  /** Reads a time or a count, or the name of the job field that holds one. */
  private figure(
    quantity: typeof TIME | typeof COUNT,
    given: string | number | undefined,
    path: Path,
  ): string | number | undefined {
    const { reader } = this;
    if (given === undefined) return undefined;
    const isName = reader.find(String(given), 'job field') ?? /^\s*[\p{L}_]/u.test(String(given));
    if (!isName) return reader.quantity(quantity, given, path);
    return reader.attempt(path, () => {
      const wanted = quantity === TIME ? 'a time, such as 2s' : 'a count';
      const remedy = `Write ${wanted}, or a field from under job that is one.`;
      const { name } = reader.resolve(String(given), ['job field'], remedy);
      if (this.job[name]?.kind === quantity.kind) return name;
      throw new DescriptionError(`${name} is a ${quantity === TIME ? 'count' : 'time'}. ${remedy}`);
    });
  }
}

/** Whether a list item is a named step: `{ clamp: A+ }` is, and `{ do: A+, for: 1s }` is not. */
function isNamed(item: unknown): item is Record<string, unknown> {
  const [first] = isMapping(item) ? Object.entries(item) : [];
  if (!first) return false;
  return !spelling(first[0], Object.keys(STEP_SHAPE)) || isMapping(first[1]);
}

/** Reads one step's actions. A space separates steps, so `A- B-` is refused as ambiguous. */
export function together(written: string | readonly string[]): Action[] {
  return [written].flat().flatMap((one) => {
    const [actions = [], ...more] = parseMoves(one);
    if (more.length === 0) return actions;
    const remedy = 'Put them in brackets to go together, or give each a step of its own.';
    throw new DescriptionError(`these are several steps, where one is wanted. ${remedy}`);
  });
}

/** The steps of `home`. There are none if the user gave no order. */
export function readHoming(reader: Reader, { home }: Written, signals: Signals): CycleStep[] {
  if (home === undefined) return [];
  return (reader.attempt(['home'], () => inOrder(reader, signals, home)) ?? []).map(homingStep);
}

/** The steps that bring these cylinders home one at a time. */
export function homingInTurn(cylinders: readonly Cylinder[]): CycleStep[] {
  return cylinders.map((cylinder) => homingStep([{ cylinder, to: 'home' }]));
}

function homingStep(moves: readonly Move[]): CycleStep {
  const effects = effectsOfMoves(moves);
  const name = effects.actions.join(' ');
  return { name, about: verbatim(name), ...effects, until: true, for: null, withinMs: null };
}

/** Cylinders that `home` omits must have a spring return, so they are waited for first. */
function inOrder(reader: Reader, signals: Signals, written: string | string[]): Move[][] {
  const groups = [written].flat().flatMap(parseMoves);
  const order = groups.map((actions) => {
    const { moves } = effectsOf(reader, signals, actions);
    if (moves.length === actions.length && moves.every(({ to }) => to === 'home'))
      return [...moves];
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
