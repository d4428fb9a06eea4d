// Writes an exported program's statement list: its memory map, networks, contacts and symbols.
import { not, substituted, type Condition } from '../../../model/condition.js';
import { RUNTIME_BITS } from '../../../model/ladder-spec.js';
import { ticksOf, type JobWord, type TimerBox } from '../../../model/sequence-timers.js';
import type { Sequence } from '../../../model/sequence.js';
import { iterationIn, TERMS } from '../../../model/terms.js';
import { withoutControls } from '../../../model/text.js';

export const PRESET_WORDS = { step: 'VW100', travel: 'VW102' };

export const iterationWord = (block: number): string => `VW${200 + 2 * block}`;

export function timesOperand(times: number | string, words: readonly JobWord[]): string {
  return words.find(({ field }) => field === times)?.address ?? `+${times}`;
}

const bitAt = (area: string, index: number): string => `${area}${index >> 3}.${index & 7}`;

/** Steps begin at M0.0. Two hundred steps and their homing fill M, so the other bits are in V. */
const workBit = (index: number): string => bitAt('V', index);
/** The bits of waiting steps begin at V2000.0, above the words that count iterations. */
const waitingBit = (index: number): string => bitAt('V', 2000 * 8 + index);
/** One R instruction resets no more bits than this. */
const MOST_BITS_RESET = 255;

const writtenSteps = ({ description: { steps, homing } }: Sequence): number =>
  steps.length + homing.length;

export function stepBit(sequence: Sequence, at: number): string {
  const written = writtenSteps(sequence);
  return at < written ? bitAt('M', at) : waitingBit(at - written);
}

/** The lines that reset the bit of every step. */
export function resetSteps(sequence: Sequence): string[] {
  const { length } = sequence.steps;
  const lines = [line('R', stepBit(sequence, 0), writtenSteps(sequence))];
  for (let at = writtenSteps(sequence); at < length; at += MOST_BITS_RESET) {
    lines.push(line('R', stepBit(sequence, at), Math.min(MOST_BITS_RESET, length - at)));
  }
  return lines;
}

const COMPARISON = /^(VW\d+) (<|>=) (\S+)$/;

/** A contact that compares two words. */
const compare = (word: string, op: '<' | '>=', other: string): string => `${word} ${op} ${other}`;

export const line = (mnemonic: string, ...operands: (string | number)[]): string =>
  `${mnemonic.padEnd(6)} ${operands.join(', ')}`.trimEnd();

/** The line that sets or resets a bit. A bit that the machine does not need gets none. */
export const set = (bit: string | false): string[] => (bit ? [line('S', bit, 1)] : []);
export const reset = (bit: string | false): string[] => (bit ? [line('R', bit, 1)] : []);

export const presetOf = (ms: number, timer: TimerBox): string => `+${ticksOf(ms, timer)}`;

/** A program being written. Its conditions name addresses, and not signals. */
export class Listing {
  private readonly symbols = new Map<string, readonly [name: string, about: string]>();
  private readonly networks: string[][] = [];
  private bits = 0;

  /** Gives an address its line in the symbol table. A name that is taken gets a number. */
  name(address: string, name: string, about: string): string {
    const taken = [...this.symbols.values()].map(([one]) => one.toLowerCase());
    let free = name;
    for (let n = 2; taken.includes(free.toLowerCase()); n++) free = `${name}_${n}`;
    if (!this.symbols.has(address)) this.symbols.set(address, [free, about]);
    return address;
  }

  bit(name: string, about: string): string {
    return this.name(workBit(this.bits++), name, about);
  }

  /** A network that can never have power is left out. */
  network(title: string, condition: Condition, ...acts: string[]): void {
    if (condition !== false)
      this.networks.push([withoutControls(title), ...contacts(condition), ...acts]);
  }

  /** Gives a condition a bit of its own. A constant needs none. */
  coil(name: string, title: string, condition: Condition): Condition {
    if (typeof condition === 'boolean') return condition;
    const bit = this.bit(name, title);
    this.network(`${name}: ${title}`, condition, line('=', bit));
    return bit;
  }

  /** Call last. Adds a first network, as an S7-200 keeps V, and some of M, through a power cut. */
  clearAtPowerUp(sequence: Sequence): void {
    const resets = [...resetSteps(sequence), line('R', workBit(0), this.bits)];
    this.networks.unshift([
      'At power-up, forget any cycle and any press',
      ...contacts('SM0.1'),
      ...resets,
    ]);
  }

  text(title: string, comments: readonly string[]): string {
    const width = Math.max(...[...this.symbols.values()].map(([name]) => name.length));
    const table = [...this.symbols]
      .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
      .map(
        ([address, [name, about]]) =>
          `${address.padEnd(8)} ${name.padEnd(width)}  ${withoutControls(about)}`,
      );
    return [
      'ORGANIZATION_BLOCK MAIN:OB1',
      `TITLE=${withoutControls(title)}`,
      ...[...comments, '', ...table].map((comment) => `// ${comment}`.trimEnd()),
      'BEGIN',
      ...this.networks.flatMap(([heading, ...lines], at) => [
        `Network ${at + 1} // ${heading ?? ''}`,
        ...lines,
      ]),
      'END_ORGANIZATION_BLOCK\n',
    ].join('\n');
  }
}

/** The instructions that leave `condition` on the stack, or join it to what is there. */
function contacts(
  condition: Condition,
  join: 'LD' | 'A' | 'O' = 'LD',
  isNegated = false,
): string[] {
  if (typeof condition === 'boolean') return contacts('SM0.0', join, isNegated === condition);
  if (typeof condition === 'string') {
    const [, word, op, other = ''] = COMPARISON.exec(condition) ?? [];
    if (!word) return [line(join + (isNegated ? 'N' : ''), condition)];
    return [line(`${join}W${(op === '<') === isNegated ? '>=' : '<'}`, word, other)];
  }
  if ('not' in condition) return contacts(condition.not, join, !isNegated);
  const inner = (condition.join === 'and') === isNegated ? 'O' : 'A';
  const isOpen = join === inner;
  const lines = condition.of.flatMap((part, at) =>
    contacts(part, at === 0 && !isOpen ? 'LD' : inner, isNegated),
  );
  return isOpen || join === 'LD' ? lines : [...lines, `${join}LD`];
}

/** Names every signal, step and word, and turns conditions of names into conditions of addresses. */
export class Symbols {
  private readonly contacts = new Map<string, Condition>();

  constructor(
    listing: Listing,
    private readonly sequence: Sequence,
  ) {
    const { description, steps, words } = sequence;
    const { inputs, outputs, job, blocks } = description;
    for (const { name, about, address, closed } of inputs) {
      listing.name(address, name, `${about.en}${closed ? ' (normally closed: 1 at rest)' : ''}`);
      this.contacts.set(name, closed ? not(address) : address);
    }
    for (const { name, about, address } of outputs) {
      this.contacts.set(name, listing.name(address, name, about.en));
    }
    for (const [at, { name, actions, isHoming, place }] of steps.entries()) {
      const [bit, does] = [stepBit(sequence, at), actions.join(' ')];
      if (isHoming)
        listing.name(bit, `Homing${at - description.steps.length + 1}`, `homing ${does}`);
      else if (place === at) listing.name(bit, name, `step ${at + 1} ${does}`);
      else listing.name(bit, `${name}_done`, `step ${place + 1} is done, and waits for a press`);
    }
    this.contacts.set(TERMS.finish, RUNTIME_BITS.finish).set(TERMS.job, RUNTIME_BITS.job);
    listing.name(RUNTIME_BITS.halt, 'Halt', 'from cutpress: a fault or a stop command');
    listing.name(RUNTIME_BITS.finish, 'Finish', 'from cutpress: stop after this part');
    listing.name(RUNTIME_BITS.job, 'JobEntered', 'from cutpress: a job is entered');
    for (const { address, field, timer } of words) {
      const unit = timer ? `, in steps of ${timer.baseMs} ms` : '';
      const about = job[field]?.about.en ?? field;
      listing.name(address, field, `from cutpress: the job's ${about}${unit}`);
    }
    blocks.forEach(({ first, last }, block) => {
      const about = `the round of steps ${first + 1} to ${last + 1}`;
      listing.name(iterationWord(block), `Round${block + 1}`, about);
    });
  }

  /** Gives a term its contact, for the networks that follow. */
  define(term: string, contact: Condition): void {
    this.contacts.set(term, contact);
  }

  /** `terms` gives the contacts of the terms whose meaning depends on the network. */
  of(condition: Condition, terms: Readonly<Record<string, Condition>> = {}): Condition {
    return substituted(
      condition,
      (name) => this.contacts.get(name) ?? terms[name] ?? this.countContact(name),
    );
  }

  private countContact(term: string): Condition {
    const { description, words } = this.sequence;
    const { block = 0, isLast } = iterationIn(term) ?? {};
    const times = timesOperand(description.blocks[block]?.times ?? 1, words);
    return compare(iterationWord(block), isLast ? '>=' : '<', times);
  }
}
