// A string is a byte for its length and then its letters.
import { box, type InstructionSpec, type InstructionSpecs, type Site } from './spec.js';
import { cell, string, value } from './slots.js';

function stringReader({ data, extents }: Site, slot: number): () => number[] {
  const [length, ...letters] = (extents[slot] ?? []).map((one) => data.numberReader(one));
  return () => letters.slice(0, length?.()).map((read) => read());
}

/** The writer fails, and writes nothing, if the string does not fit. */
function stringWriter(
  { data, extents }: Site,
  slot: number,
): (letters: readonly number[]) => boolean {
  const writers = (extents[slot] ?? []).map((one) => data.numberWriter(one));
  return (letters) => {
    const fits = letters.length < writers.length;
    if (fits) [letters.length, ...letters].forEach((byte, at) => writers[at]?.(byte));
    return fits;
  };
}

/** Searches from the position in OUT, and leaves in OUT the position of the match, or 0. */
function find(
  caption: string,
  isAt: (text: number[], sought: number[], at: number) => boolean,
): InstructionSpec {
  return box(
    caption,
    [string('read', 'IN1'), string('read', 'IN2'), cell('byte', 'change')],
    (site) => {
      const [, , position] = site.operands;
      const [readText, readSought] = [stringReader(site, 0), stringReader(site, 1)];
      const [read, write] = [site.data.numberReader(position), site.data.numberWriter(position)];
      return () => {
        const [text, sought, from] = [readText(), readSought(), read()];
        if (from === 0) return false;
        write(text.findIndex((_, at) => at >= from - 1 && isAt(text, sought, at)) + 1);
        return true;
      };
    },
  );
}

export const STRINGS: InstructionSpecs = {
  SLEN: box('STR_LEN', [cell('byte', 'read', 'IN'), cell('byte', 'write')], ({ data, operands }) =>
    data.mover(operands[0], operands[1]),
  ),
  SCPY: box('STR_CPY', [string('read', 'IN'), string('write')], (site) => {
    const [read, write] = [stringReader(site, 0), stringWriter(site, 1)];
    return () => write(read());
  }),
  SCAT: box('STR_CAT', [string('read', 'IN'), string('change')], (site) => {
    const readTail = stringReader(site, 0);
    const [read, write] = [stringReader(site, 1), stringWriter(site, 1)];
    return () => write([...read(), ...readTail()]);
  }),
  SSCPY: box(
    'SSTR_CPY',
    [string('read', 'IN'), value('byte', 'INDX'), value('byte', 'N'), string('write')],
    (site) => {
      const [, index, count] = site.operands;
      const [read, write] = [stringReader(site, 0), stringWriter(site, 3)];
      const [readIndex, readCount] = [site.data.numberReader(index), site.data.numberReader(count)];
      const readRest = (): number[] => read().slice(readIndex() - 1);
      return () => readIndex() > 0 && write(readRest().slice(0, readCount()));
    },
  ),
  SFND: find('STR_FIND', (text, sought, at) =>
    sought.every((letter, offset) => text[at + offset] === letter),
  ),
  CFND: find('CHR_FIND', (text, sought, at) => sought.includes(text[at] ?? -1)),
};
