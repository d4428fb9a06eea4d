// Reads a description's inputs, outputs and cylinders, in the order of their declaration.
import { type DescribedInput, type Description, INPUT_KINDS } from '../../model/description.js';
import { text, verbatim } from '../../model/text.js';
import { folded, spelling } from '../../model/written.js';
import { quote, type Path } from '../files/problems.js';
import { readConditionals } from './conditionals.js';
import { cylinderOf, NO_SENSOR, signalsOf } from './cylinder.js';
import { isNumericInput, isNumericOutput, refuseKeys } from './numerics.js';
import { normalised, type Reader } from './reader.js';
import type { Written, WrittenInput } from './schema.js';
import { parseAddress, rangeMissed } from '../../logic/ladder/address.js';

const MOST_SIGNALS = 30;
const IMPLIED = {
  button: { name: 'Start', about: text('start button', 'pulsador de marcha') },
  stop: { name: 'Stop', about: text('stop button', 'pulsador de parada') },
};

/** A signal before its keys are checked. */
interface Draft extends Omit<WrittenInput, 'kind'> {
  readonly name: string;
  readonly path: Path;
  readonly kind?: DescribedInput['kind'] | undefined;
  readonly indicator?: boolean | undefined;
  readonly while?: string | boolean | undefined;
  readonly value?: unknown;
  /** Describes a signal that has no line of its own, such as "cylinder A's coil". */
  readonly what?: string;
}

type Addressed = Draft & { readonly address: string };
export type Signals = Pick<Description, 'inputs' | 'outputs' | 'cylinders' | 'conditionals'>;

/** `sections` are the keys of the description as they come in the file, and `wired` the signals named outside it. */
export function readSignals(
  reader: Reader,
  given: Written,
  sections: readonly string[],
  wired: readonly string[],
): Signals {
  const listed = [...new Set([...Object.keys(given.inputs ?? {}), ...wired])];
  const cylinders = Object.entries(given.cylinders ?? {}).map(([name, keys]) =>
    cylinderOf(reader, name, keys, listed),
  );
  const place = (key: string): number => sections.findIndex((one) => folded(one) === key);
  const declared = (role: 'input' | 'output', own: readonly Draft[]): Draft[] => {
    const ofCylinders = cylinders.flatMap((cylinder) => signalsOf(cylinder)[role]);
    const rest = own.filter((draft) => !giveAddress(reader, draft, ofCylinders));
    const isFirst = place('cylinders') < place(`${role}s`);
    const implied = role === 'input' ? impliedBy(rest, given.ready) : [];
    const drafts = [...implied, ...ofCylinders, ...rest].map((draft) => ({
      ...draft,
      name: reader.declare(draft.name, role, draft.path, draft.what),
    }));
    if (!isFirst) drafts.push(...drafts.splice(implied.length, ofCylinders.length));
    const extra = drafts[MOST_SIGNALS];
    if (!extra) return drafts;
    const message = `with its cylinders' there are ${drafts.length} ${role}s, over the limit of ${MOST_SIGNALS}. Take some out.`;
    reader.addProblem(extra.path, message);
    return drafts.slice(0, MOST_SIGNALS);
  };
  const inputs = addressed(reader, 'I', declared('input', inputDrafts(given)));
  const outputs = addressed(reader, 'Q', declared('output', outputDrafts(given)));

  for (const { path } of inputs.filter(({ kind }) => kind === 'manual').slice(1)) {
    reader.addProblem(path, 'there is a selector for stepping already. Keep one.');
  }
  for (const { path } of inputs.filter(({ kind }) => kind === 'setup').slice(1)) {
    reader.addProblem(path, 'there is a key for setting up already. Keep one.');
  }
  for (const draft of outputs) {
    const why = 'this is for a numeric output. Give it a unit too, or take this out.';
    refuseKeys(reader, draft.path, draft, ['value'], why);
  }
  return {
    cylinders,
    conditionals: readConditionals(reader, outputs),
    inputs: inputs.map((draft) => inputOf(reader, draft)),
    outputs: outputs.map((draft) => ({ ...common(draft), indicator: draft.indicator ?? false })),
  };
}

function inputDrafts({ inputs = {} }: Written): Draft[] {
  return Object.entries<WrittenInput>(inputs).flatMap(([name, keys]): Draft | [] => {
    if (isNumericInput(keys)) return [];
    const byName = (['button', 'stop'] as const).find((one) => spelling(name, [IMPLIED[one].name]));
    const kind = INPUT_KINDS.find((one) => one === keys.kind) ?? byName ?? 'sensor';
    const usual = kind === byName ? IMPLIED[kind] : {};
    return { ...usual, ...keys, name, kind, path: ['inputs', name] };
  });
}

function outputDrafts({ outputs = {}, axes = {} }: Written): Draft[] {
  const plain = Array.isArray(outputs)
    ? outputs.map((name, at) => ({ name, path: ['outputs', at] }))
    : Object.entries(outputs).flatMap(([name, keys]) =>
        isNumericOutput(keys) ? [] : { ...keys, name, path: ['outputs', name] },
      );
  const ofAxes = Object.entries(axes).map(([name, { about }]) => {
    return { name, about, path: ['axes', name], what: 'the axis' };
  });
  return [...plain, ...ofAxes];
}

/** The ready button does not count as a start button, unless it takes the start button's name. */
function impliedBy(drafts: readonly Draft[], ready = ''): Draft[] {
  const isReady = (name: string): boolean =>
    normalised(name).toLowerCase() === normalised(ready).toLowerCase() &&
    !spelling(name, [IMPLIED.button.name]);
  const inputs = drafts.filter(({ name, kind }) => kind !== 'button' || !isReady(name));
  return (['button', 'stop'] as const)
    .filter((kind) => !inputs.some((input) => input.kind === kind))
    .map((kind) => ({ ...IMPLIED[kind], kind, path: ['inputs'], what: `the implied ${kind}` }));
}

/** A cylinder's signal may be listed again, but only to give its ladder address, or to keep its name. */
function giveAddress(reader: Reader, draft: Draft, ofCylinders: Draft[]): boolean {
  const at = ofCylinders.findIndex(({ name }) => name === draft.name.normalize('NFC'));
  const own = ofCylinders[at];
  if (!own || (draft.address === undefined && !spelling(draft.name, NO_SENSOR))) return false;
  const isDriven = (draft.simulated ?? draft.while) !== undefined;
  if ((draft.kind ?? 'sensor') !== 'sensor' || draft.indicator || isDriven) {
    reader.addProblem(
      draft.path,
      `this is ${own.what ?? ''}. Give it only address, closed and about.`,
    );
  }
  const { address, closed, path, about = own.about } = draft;
  ofCylinders[at] = { ...own, address, closed, path, about };
  return true;
}

function inputOf(reader: Reader, draft: Addressed): DescribedInput {
  const { kind = 'sensor', closed = false, path } = draft;
  const keys = typeof draft.simulated === 'object' ? draft.simulated : { when: draft.simulated };
  const { when } = keys;
  const simulatedAfterMs = ('after' in keys && keys.after) || 0;
  const why = 'this is for a number. Add "kind: number" or "kind: counter", or take it out.';
  refuseKeys(reader, path, draft, ['unit', 'hysteresis'], why);
  refuseKeys(reader, [...path, 'simulated'], keys, ['from', 'to', 'rates'], why);
  if (draft.simulated !== undefined && when === undefined && !('rates' in keys)) {
    reader.addProblem([...path, 'simulated', 'when'], 'this is missing. Write a condition.');
  }
  const simulated = reader.condition(when, [...path, 'simulated'], 'signals') ?? null;
  if (simulated !== null && kind !== 'sensor') {
    reader.addProblem(
      [...path, 'simulated'],
      `an input of kind ${kind} is worked by hand. Take this out.`,
    );
  }
  return { ...common(draft), kind, closed, simulated, simulatedAfterMs };
}

function common({
  name,
  about,
  address,
}: Addressed): Pick<DescribedInput, 'name' | 'about' | 'address'> {
  return { name, about: about ?? verbatim(name), address };
}

/** Gives each signal the address that the user wrote, or else the lowest that is free. */
function addressed(reader: Reader, area: 'I' | 'Q', signals: readonly Draft[]): Addressed[] {
  const owners = new Map<string, Draft>();
  for (const signal of signals) {
    if (signal.address === undefined) continue;
    const address = bitIn(area, signal.address);
    const owner = owners.get(address ?? '');
    const path = [...signal.path, 'address'];
    if (address === null) {
      const range = `Write one from ${area}0.0 to ${area}15.7.`;
      reader.addProblem(path, `${quote(signal.address)} is not accepted. ${range}`);
    } else if (owner) {
      reader.addProblem(path, `${owner.name} is at ${address} already. Give each its own address.`);
    } else owners.set(address, signal);
  }
  let next = 0;
  const free = (): string => {
    const address = `${area}${next >> 3}.${next++ & 7}`;
    return owners.has(address) ? free() : address;
  };
  return signals.map((signal) => ({
    ...signal,
    address: [...owners].find(([, owner]) => owner === signal)?.[0] ?? free(),
  }));
}

function bitIn(area: string, written: string): string | null {
  const operand = parseAddress(written.trim().replace(',', '.'));
  if (operand?.kind !== 'bit' || operand.area !== area || rangeMissed(operand)) return null;
  return `${area}${operand.byte}.${operand.bit}`;
}
