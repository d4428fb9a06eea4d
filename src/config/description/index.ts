import { sequenceOf } from '../../machines/described/index.js';
import type { CycleStep, Description } from '../../model/description.js';
import { defaultHomingOrder } from '../../model/homing-order.js';
import { verbatim } from '../../model/text.js';
import { DescriptionError, refusal, type Source } from '../files/problems.js';
import { readAlarms } from './alarms.js';
import { checkChoices } from './branch-check.js';
import { Cycle } from './cycle.js';
import { homingInTurn, homingOfAxes, readHoming } from './homing.js';
import { readJob } from './job.js';
import { declareNumerics } from './numerics.js';
import { Reader, normalised, whyNotAName } from './reader.js';
import { readRules } from './rules.js';
import { descriptionSchema, type Written, type WrittenStart } from './schema.js';
import { readSignals, type Signals } from './signals.js';
import { checkCycle, checkWaits } from './static-check.js';

/**
 * Throws a `UserError` that lists the mistakes, each with its line and its remedy. A description
 * that `hasRun`, as one in a recording has, is not refused for a cycle that can never end. `wired`
 * are the signals that the rest of the configuration names.
 */
export function readDescription(
  source: Source,
  { hasRun = false, wired = [] as readonly string[] } = {},
): Description {
  const reader = new Reader();
  const given = reader.parse(descriptionSchema, source.data, []);
  if (!given) throw refusal(source, reader.problems);

  const name = normalised(given.name);
  const mistake = whyNotAName(name, 'machine');
  if (mistake) reader.addProblem(['name'], mistake);
  const job = (reader.job = readJob(reader, given));
  const readNumerics = declareNumerics(reader, given);
  const signals = readSignals(reader, given, Object.keys(source.data as object), wired);
  const numerics = readNumerics();
  const cycle = new Cycle(reader, signals, numerics.axes);
  const hasCycle = given.cycle !== undefined;
  const items = hasCycle ? cycle.readWhole(given.cycle) : [];
  const { steps, blocks, choices, paths } = cycle;
  const ready = readReady(reader, given, signals);

  const description: Description = {
    name,
    title: given.title ?? verbatim(name),
    ...signals,
    ready,
    alarms: readAlarms(reader, given, { ...signals, steps, numerics }),
    job,
    start: readStart(reader, given, signals, steps, ready),
    steps,
    blocks,
    choices,
    cycle: items,
    again: reader.condition(given.again, ['again']) ?? false,
    homing: hasCycle ? readHoming(reader, given, signals) : [],
    isHomingGiven: given.home !== undefined,
    rules: readRules(reader, given, signals),
    count: reader.condition(given.count, ['count']) ?? null,
    // This comes after every condition, as each may add a comparison.
    numerics: { ...numerics, comparisons: [...reader.comparisons.values()] },
    ambiguities: reader.ambiguities,
    written: source.data,
  };
  checkParts(reader, given, description);
  if (reader.problems.length === 0) checkChoices(reader, description, paths.choices);
  if (reader.problems.length > 0) throw refusal(source, reader.problems);
  if (!hasCycle) return description;

  const sequence = sequenceOf(description);
  checkCycle(reader, sequence, paths.steps);
  if (!hasRun) checkWaits(reader, sequence, paths.steps);
  if (reader.problems.length > 0) throw refusal(source, reader.problems);
  const ofCylinders = description.isHomingGiven
    ? description.homing
    : homingInTurn(defaultHomingOrder(sequence));
  return { ...description, homing: [...ofCylinders, ...homingOfAxes(numerics.axes)] };
}

/** Refuses a machine with no outputs, and keys that need a cycle or that conflict with one. */
function checkParts(reader: Reader, given: Written, { outputs, numerics }: Description): void {
  if (outputs.length + numerics.outputs.length === 0) {
    reader.addProblem([], 'this machine switches nothing. Give it cylinders or outputs.');
  }
  if (given.cycle !== undefined) {
    const message = 'with a cycle, a part counts when its last step ends. Take this out.';
    if (given.count !== undefined) reader.addProblem(['count'], message);
    return;
  }
  const message = 'this needs a cycle. Add one, or leave this to the ladder.';
  for (const key of ['again', 'home'] as const) {
    if (given[key] !== undefined) reader.addProblem([key], message);
  }
}

function readReady(reader: Reader, { ready }: Written, { inputs }: Signals): string | null {
  if (ready === undefined) return null;
  const name = reader.attempt(['ready'], () => {
    const remedy = 'Name a button of its own, declared under inputs, as in "PumpOn: button".';
    const found = reader.resolve(ready, ['input'], remedy).name;
    const buttons = inputs.filter(({ kind }) => kind === 'button').map((button) => button.name);
    if (!buttons.includes(found)) throw new DescriptionError(`${found} is no button. ${remedy}`);
    if (buttons.length === 1) throw new DescriptionError(`${found} is the start button. ${remedy}`);
    return found;
  });
  return name ?? null;
}

function readStart(
  reader: Reader,
  given: Written,
  { inputs }: Signals,
  steps: readonly CycleStep[],
  ready: string | null,
): Description['start'] {
  const { buttons, when, holdThrough }: WrittenStart = given.start ?? {};
  const all = inputs.filter(({ kind }) => kind === 'button').map(({ name }) => name);
  const presses = reader.attempt(['start', 'buttons'], () =>
    buttons === undefined
      ? defaultPresses(
          all.filter((name) => name !== ready),
          given,
        )
      : [pressOf(reader, [buttons].flat(), all)],
  );
  if (ready !== null && presses?.flat().includes(ready)) {
    const message = `${ready} makes the machine ready, so it cannot start it too. Name another button.`;
    reader.addProblem(['start', 'buttons'], message);
  }
  const held = reader.attempt(['start', 'holdThrough'], () => {
    if (holdThrough === undefined) return undefined;
    return reader.resolve(holdThrough, ['step'], 'Name a step of the cycle.').name;
  });
  return {
    presses: presses ?? [],
    when: reader.condition(when, ['start', 'when']) ?? true,
    holdThrough: held === undefined ? null : steps.findIndex(({ name }) => name === held),
  };
}

/** With several buttons and no Start, the user must say whether it is one or two-hand control. */
function defaultPresses(buttons: readonly string[], { cycle }: Written): string[][] {
  if (cycle === undefined || buttons.length === 1) return buttons.map((button) => [button]);
  if (buttons.includes('Start')) return [['Start']];
  const example = `start: { buttons: [${buttons.slice(0, 2).join(', ')}] }`;
  throw new DescriptionError(`say which button starts a cycle, or which two, as in "${example}".`);
}

function pressOf(reader: Reader, given: readonly string[], buttons: readonly string[]): string[] {
  const remedy = 'Declare it under inputs as a button.';
  const names = given.map((one) => reader.resolve(one, ['input'], remedy).name);
  const other = names.find((name) => !buttons.includes(name));
  if (other) throw new DescriptionError(`${other} is no button. ${remedy}`);
  if (names.length === 1 || (names.length === 2 && names[0] !== names[1])) return names;
  throw new DescriptionError('name one button, or two different ones for both hands.');
}
