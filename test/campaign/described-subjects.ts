import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { parse } from 'yaml';
import { plainSource } from '../../src/config/files/problems.js';
import { machineIn } from '../../src/config/load.js';
import { descriptions, equipped } from '../machines/described/random.js';
import { DescribedRules } from './described-rules.js';
import { amountOf, factsOf } from './facts.js';
import type { Random } from './random.js';
import { batch, type Subject } from './subjects.js';

const FOLDER = fileURLToPath(new URL('../../config/machines/', import.meta.url));
const RANDOM_SHARE = 0.5;
const configOf = (name: string) => parse(readFileSync(`${FOLDER}${name}.yaml`, 'utf8'));
/** The campaign's rules know only bits. Machines with numbers have test/system/cpu/number-properties.test.ts. */
export const EXAMPLES = readdirSync(FOLDER)
  .flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? [])
  .filter((name) => !machineIn(plainSource(configOf(name))).numerics);

/** One of the examples, or a random description. */
export function anyDescribed(random: Random): Subject {
  if (!random.chance(RANDOM_SHARE)) return example(random.pick(EXAMPLES));
  const seed = random.between(1, 2 ** 30);
  const [machine] = fc.sample(random.pick([descriptions, equipped, equipped]), {
    seed,
    numRuns: 1,
    unbiased: true,
  });
  return described({ machine });
}

/** With `isWrongProgram`, the subject is held only to what the gate promises. */
export function example(name: string, isWrongProgram = false): Subject {
  const { machine, logic, ladder, retain } = configOf(name);
  const own = ladder && { logic, ladder: [ladder].flat().map((file) => FOLDER + file), retain };
  return described({ machine, ...own }, isWrongProgram);
}

export function described(config, isWrongProgram = false): Subject {
  const facts = factsOf(config.machine);
  const { buttons, stops, selector, key, moving, written } = facts;
  const alarmed = Object.values(written.alarms ?? {}).map(({ when }) => when.split(' ')[0]);
  // Up to twice the default keeps the cycles short enough for upsets to meet every step.
  const valueFor = (random: Random, { default: usual, min = 1 }) =>
    random.between(amountOf(min), 2 * amountOf(usual));
  return {
    machine: written.name,
    described: config,
    longScansMs: [
      [5, 1],
      [10, 4],
      [20, 15],
      [50, 20],
    ],
    rules: () => new DescribedRules(facts, isWrongProgram),
    isWrongProgram,
    job: (random) => ({
      ...Object.fromEntries(
        Object.entries(written.job ?? {}).map(([name, keys]) => [name, valueFor(random, keys)]),
      ),
      ...batch(random),
    }),
    selectors: { Manual: selector, Setup: key },
    readyButton: written.ready,
    panel: (mode) => ({
      ...Object.fromEntries(stops.map((name) => [name, false])),
      ...(selector && { [selector]: mode === 'Manual' }),
      ...(key && { [key]: mode === 'Setup' }),
      ...Object.fromEntries(alarmed.map((name) => [name, false])),
    }),
    startButtons: () => buttons,
    isHeld: (mode) => mode === 'Setup' || written.start?.holdThrough !== undefined,
    acknowledge: { [stops[0]]: true },
    motion: moving,
    parts: 'described parts',
    valves: moving,
    acceptedCauses: { damage: [] },
  };
}
