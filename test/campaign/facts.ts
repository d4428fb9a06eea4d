// Reads a description's plain YAML as docs/own-machine.md explains it, without the product's reader.
import { all, conditionOf, is, not, type Condition } from './condition.js';

export type End = 'home' | 'out';
export type Job = Readonly<Record<string, unknown>> | null;
export type Facts = ReturnType<typeof factsOf>;
export type Cylinder = ReturnType<typeof cylinderOf>;

/** One step of the cycle, with its repeats written out. */
export interface Step {
  /** The outputs that are on during it, apart from indicators. */
  readonly on: readonly string[];
  /** While it waits in Manual, once finished: the outputs that must be off, and those that may be. */
  readonly offInWait: readonly string[];
  readonly freeInWait: readonly string[];
  /** Every cylinder is where it was sent. */
  readonly isInPlace: Condition;
  /** Its `until` holds, and every cylinder is where it was sent. */
  readonly isMet: Condition;
  readonly leastMs: number;
  readonly withinMs: number;
  readonly mustHold: boolean;
}

const UNITS_MS = { ms: 1, s: 1000, min: 60_000 };

/** A time in milliseconds, or a count as it is. */
export function amountOf(written: string | number): number {
  const [, number, unit] = /^([\d.]+)(\D*)$/.exec(String(written));
  return Number(number) * (UNITS_MS[unit] ?? 1);
}

export function factsOf(written) {
  const { inputs = {}, outputs = {}, start = {}, rules = [] } = written;
  const ofKind = (kind: string, ...otherwise: string[]) => {
    const names = Object.keys(inputs).filter(
      (name) => (inputs[name].kind ?? inputs[name]) === kind,
    );
    return names.length > 0 ? names : otherwise;
  };
  const cylinders = Object.entries(written.cylinders ?? {}).map(cylinderOf);
  const coils = cylinders.flatMap(({ coils }) => [coils.out, coils.home ?? []].flat());
  return {
    written,
    cylinders,
    buttons: (start.buttons ?? ofKind('button', 'Start')) as string[],
    stops: ofKind('stop', 'Stop'),
    selector: ofKind('manual').at(0),
    moving: [...coils, ...Object.keys(outputs).filter((name) => !outputs[name].indicator)],
    when: conditionOf(start.when ?? true),
    again: conditionOf(written.again ?? false),
    nevers: rules.flatMap(({ never }) => (never ? conditionOf(never) : [])) as Condition[],
    onlyIfs: rules.flatMap(({ start: move, onlyIf }) =>
      move ? { ...switchedBy(move, cylinders)[0], onlyIf: conditionOf(onlyIf) } : [],
    ) as { output: string; level: boolean; onlyIf: Condition }[],
  };
}

function cylinderOf([name, keys]) {
  const hasSpring = (keys.valve ?? 'monostable') === 'monostable';
  const [out, home] =
    keys.coils ?? (hasSpring ? [keys.coil ?? `Y${name}`] : [`Y${name}1`, `Y${name}0`]);
  const sensor = (end: End, digit: number): string | undefined =>
    keys[end] === 'none' ? undefined : (keys[end] ?? `${name.toLowerCase()}${digit}`);
  const travelMs = amountOf(keys.travel);
  return {
    name: name as string,
    coils: { out, home } as { out: string; home?: string },
    sensors: { home: sensor('home', 0), out: sensor('out', 1) },
    travelMs,
    limitMs: amountOf(keys.limit ?? 2 * travelMs + 500),
  };
}

/** An end with no sensor shows only as the other end's sensor being off. */
export function arrival({ sensors }: Cylinder, end: End): Condition {
  const [here, other] = [sensors[end], sensors[end === 'home' ? 'out' : 'home']];
  return here ? is(here) : all(other ? [not(is(other))] : []);
}

/** What `A+`, `Motor-` or `Blow` switches. The first is the output that starts the move. */
function switchedBy(action: string, cylinders: readonly Cylinder[]) {
  const [name, level] = [action.replace(/[+-]$/, ''), !action.endsWith('-')];
  const { out = name, home } = cylinders.find((one) => one.name === name)?.coils ?? {};
  const switched = [{ output: out, level }, ...(home ? [{ output: home, level: !level }] : [])];
  return level ? switched : switched.reverse();
}

const actionsIn = (written: string | string[]) =>
  [written]
    .flat()
    .join(' ')
    .match(/[^\s()]+/g) ?? [];
const groupsIn = (notation: string) => notation.match(/\([^)]*\)|\S+/g).map(actionsIn);

/** The steps in the order in which they are done, each as its keys. */
function unrolled(cycle, amount: (written) => number) {
  if (Array.isArray(cycle)) return cycle.flatMap((item) => unrolled(item, amount));
  if (typeof cycle === 'string') return groupsIn(cycle).map((actions) => ({ actions }));
  if (cycle.repeat) return unrolled(Array(amount(cycle.repeat)).fill(cycle.steps), amount);
  const [[name, given]] = Object.entries(cycle);
  const keys = typeof given === 'string' || Array.isArray(given) ? { do: given } : given;
  return [{ name, ...keys, actions: actionsIn(keys.do ?? []) }];
}

/** Two cycles in a row. The second can differ, as it begins with what the first left on. */
export function stepsOf({ written, cylinders, moving }: Facts, job: Job): Step[] {
  const amount = (given) => amountOf(job?.[given] ?? written.job?.[given]?.default ?? given);
  const steps = unrolled(written.cycle, amount);
  const lastHeld = steps.findLastIndex(({ name }) => name && name === written.start?.holdThrough);
  const isRuled = (name: string) => JSON.stringify(written.rules ?? []).includes(name);
  const held = {};
  return [...steps, ...steps].map(({ actions, until = true, for: dwell = null, within }, at) => {
    for (const action of actions.filter((one) => /[+-]$/.test(one)))
      for (const { output, level } of switchedBy(action, cylinders)) held[output] = level;
    const endOf = ({ coils }: Cylinder) => (held[coils.out] ? 'out' : 'home');
    const unsensed = cylinders.filter(
      (one) => !one.sensors[endOf(one)] && actions.some((move) => move.slice(0, -1) === one.name),
    );
    const on = moving.filter((name) => held[name] || actions.includes(name));
    const next = (at + 1) % steps.length === 0 ? null : steps[(at + 1) % steps.length].actions;
    const hasOwnEnd = until !== true || dwell !== null;
    const goesOff = (name: string) =>
      held[name]
        ? hasOwnEnd && (!next || next.includes(`${name}-`))
        : hasOwnEnd || !next?.some((action) => [name, `${name}+`].includes(action));
    const ending = on.filter((name) => name in (written.outputs ?? {}) && goesOff(name));
    const isInPlace = all(cylinders.map((one) => arrival(one, endOf(one))));
    return {
      ...{ on, isInPlace, freeInWait: ending.filter(isRuled) },
      offInWait: ending.filter((name) => !isRuled(name)),
      isMet: all([conditionOf(until), isInPlace]),
      leastMs: Math.max(amount(dwell ?? 0), ...unsensed.map(({ travelMs }) => travelMs)),
      withinMs: within ? amount(within) : Infinity,
      mustHold: at % steps.length <= lastHeld,
    };
  });
}

/** For each cylinder, those that must be home before it is sent there. */
export function homingOf({ written, cylinders }: Facts): Map<Cylinder, Cylinder[]> {
  const named = (action: string) => cylinders.find(({ name }) => name === action.slice(0, -1));
  if (written.home) {
    const groups = groupsIn(written.home).map((group) => group.map(named));
    const earlier = (one) =>
      groups.slice(
        0,
        Math.max(
          0,
          groups.findIndex((group) => group.includes(one)),
        ),
      );
    return new Map(cylinders.map((one) => [one, earlier(one).flat()]));
  }
  const later = new Map(cylinders.map((one) => [one, [] as Cylinder[]]));
  const out = new Set<Cylinder>();
  for (const { actions } of unrolled(written.cycle, (times) => (times === 1 ? 1 : 2))) {
    const moved = (sign: string) =>
      actions.filter((one) => one.endsWith(sign)).flatMap((one) => named(one) ?? []);
    const going = moved('+').filter((one) => !out.has(one));
    for (const one of out) {
      const isGone =
        moved('-').includes(one) && written.cylinders[one.name].valve !== 'centre-closed';
      if (!isGone) later.get(one).push(...going);
    }
    for (const one of moved('-')) out.delete(one);
    for (const one of going) out.add(one);
  }
  // Where no order suits every step, `check` has warned, and none is promised.
  const after = (one, seen = new Set()) => {
    for (const next of later.get(one)) if (!seen.has(next)) after(next, seen.add(next));
    return seen;
  };
  return cylinders.some((one) => after(one).has(one)) ? new Map() : later;
}
