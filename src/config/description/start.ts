import type { CycleStep, Description } from '../../model/description.js';
import { Miswritten } from './notation.js';
import type { Reader } from './reader.js';
import type { Written } from './schema.js';
import type { Signals } from './signals.js';

interface Keys {
  readonly buttons?: string | readonly string[] | undefined;
  readonly when?: string | boolean | undefined;
  readonly holdThrough?: string | undefined;
}

export function readStart(
  reader: Reader,
  given: Written,
  { inputs }: Signals,
  steps: readonly CycleStep[],
): Description['start'] {
  const { buttons, when, holdThrough }: Keys = given.start ?? {};
  const all = inputs.filter(({ kind }) => kind === 'button').map(({ name }) => name);
  const presses = reader.attempt(['start', 'buttons'], () =>
    buttons === undefined ? usualPresses(all, given) : [pressOf(reader, [buttons].flat(), all)],
  );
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

/** Two buttons are never taken for either hand alone, nor for both, without a word. */
function usualPresses(buttons: readonly string[], { cycle }: Written): string[][] {
  if (cycle === undefined || buttons.length === 1) return buttons.map((button) => [button]);
  if (buttons.includes('Start')) return [['Start']];
  const example = `start: { buttons: [${buttons.slice(0, 2).join(', ')}] }`;
  throw new Miswritten(`say which button starts a cycle, or which two, as in "${example}".`);
}

function pressOf(reader: Reader, given: readonly string[], buttons: readonly string[]): string[] {
  const remedy = 'Declare it under inputs as a button.';
  const names = given.map((one) => reader.resolve(one, ['input'], remedy).name);
  const other = names.find((name) => !buttons.includes(name));
  if (other) throw new Miswritten(`${other} is no button. ${remedy}`);
  if (names.length === 1 || (names.length === 2 && names[0] !== names[1])) return names;
  throw new Miswritten('name one button, or two different ones for both hands.');
}
