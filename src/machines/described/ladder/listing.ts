// Writes statement list: networks, contacts from conditions, and the symbols that were used.
import type { Condition } from '../../../model/condition.js';
import { withoutControls } from '../../../model/text.js';
import { stepBit, workBit } from './memory.js';

const COMPARISON = /^(VW\d+) (<|>=) (\S+)$/;

/** A contact that compares two words. */
export const compare = (word: string, op: '<' | '>=', other: string): string =>
  `${word} ${op} ${other}`;

export const line = (mnemonic: string, ...operands: (string | number)[]): string =>
  `${mnemonic.padEnd(6)} ${operands.join(', ')}`.trimEnd();

/** Its conditions are of addresses, and not of signals' names. */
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

  /** A bit of its own for a condition. One that is a constant needs none. */
  coil(name: string, title: string, condition: Condition): Condition {
    if (typeof condition === 'boolean') return condition;
    const bit = this.bit(name, title);
    this.network(`${name}: ${title}`, condition, line('=', bit));
    return bit;
  }

  /** A first network, to be written last. An S7-200 keeps V, and some of M, through a power cut. */
  clearAtPowerUp(steps: number): void {
    const resets = [line('R', stepBit(0), steps), line('R', workBit(0), this.bits)];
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
