// Finds the networks of a ladder that are responsible for a counterexample's wrong outputs.
import type { Machine } from '../model/machine.js';
import type { Bits } from '../model/signals.js';
import { withoutControls } from '../model/text.js';
import { operandsAt } from '../logic/ladder/address.js';
import { readBy, touches, writtenBy } from '../logic/ladder/footprint.js';
import { addressOf, type Instruction, type Ladder, type Operand } from '../logic/ladder/syntax.js';
import type { Failure } from './model/system.js';
import type { TraceEntry } from './plc/data.js';

interface Titled {
  readonly title: string;
  readonly instructions: readonly Instruction[];
}

/** Says in which networks the `culprits` got their levels, given a trace of the failing scan. */
export function whereOf(
  { outputs }: Machine,
  ladder: Ladder,
  trace: readonly TraceEntry[],
  { demand, previous }: Failure,
  culprits: Bits,
): string[] {
  const networks = networksOf(ladder);
  const namesBy = new Map<string, string[]>();
  for (const name of outputs.namesOf(culprits)) {
    const address = outputs.specs[name]?.address ?? '';
    const [isOn, wasOn] = [demand, previous].map((bits) => (bits & outputs.bit(name)) !== 0);
    const change = isOn === wasOn ? 'stayed' : isOn ? 'came' : 'went';
    // The proof does not remember what a lamp was.
    const verb = outputs.specs[name]?.indicator ? 'was' : change;
    const location = locationOf(operandsAt([address]), networks, trace, isOn !== wasOn);
    const what = `${verb} ${isOn ? 'on' : 'off'}${location}`;
    namesBy.set(what, [...(namesBy.get(what) ?? []), `${name} (${address})`]);
  }
  return [...namesBy].map(([what, names]) => `${names.join(' and ')} ${what}.`);
}

function locationOf(
  coil: readonly Operand[],
  networks: readonly Titled[],
  trace: readonly TraceEntry[],
  hasChanged: boolean,
): string {
  const writes = (one: Instruction): boolean => among(writtenBy(one), coil).length > 0;
  const networkOf = (instruction: Instruction): Titled | undefined =>
    networks.find(({ instructions }) => instructions.includes(instruction));
  const at = trace.findLastIndex(
    ({ instruction, isPowered }) =>
      writes(instruction) && (isPowered || instruction.mnemonic.startsWith('=')),
  );
  const writer = trace[at];
  const network = writer && networkOf(writer.instruction);
  if (!network) {
    const writers = networks.filter(({ instructions }) => instructions.some(writes));
    if (writers.length === 0) return ': no network writes it';
    return `: nothing changed it in ${writers.map(({ title }) => title).join(' or ')}`;
  }

  // A coil mostly follows a step bit, and the mistake is where that was set.
  const contacts = network.instructions.flatMap(readBy);
  const setBy = ({ instruction, isPowered }: TraceEntry): Operand[] =>
    isPowered && instruction.mnemonic === 'S' ? among(writtenBy(instruction), contacts) : [];
  const cause = trace.slice(0, at).findLast((entry) => hasChanged && setBy(entry).length > 0);
  if (!cause) return ` in ${network.title}`;
  const bits = setBy(cause).map(addressOf).join(', ');
  return ` in ${network.title}, after ${networkOf(cause.instruction)?.title ?? ''} set ${bits}`;
}

function among(some: readonly Operand[], others: readonly Operand[]): Operand[] {
  return some.filter(touches(others));
}

function networksOf({ blocks }: Ladder): Titled[] {
  return blocks.flatMap(({ kind, number: block, networks }) =>
    networks.map(({ number, title, instructions }) => {
      const plain = withoutControls(title);
      const within = kind === 'main' ? '' : ` of SBR${block}`;
      return { title: `network ${number}${within}${plain && ` (${plain})`}`, instructions };
    }),
  );
}
