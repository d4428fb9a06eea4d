// The ranges of memory that a configuration may retain.
import { parseAddress, rangeMissed } from './address.js';
import { placeOf, placesOf, type Place } from './memory.js';
import { quoted, Refusal } from './reading/problems.js';
import type { Operand } from './syntax.js';

const RANGE = /^([A-Z]+)\s*([\d.]*\d)(?:\s*(?:-|–|\.{2,3}|to|a)\s*([A-Z]*)\s*([\d.]*\d))?$/i;
const EXAMPLES = 'such as VW100, VB0-VB99, M10.0-M11.7 or C0-C9';

/** The two ends of a range such as `VB0-VB99`. Throws a `Refusal` if it cannot be retained. */
export function parseRange(text: string): readonly [first: Operand, last: Operand] {
  const [, letters = '', from = '', lastLetters, to = from] = RANGE.exec(text.trim()) ?? [];
  const ends = [letters + from, (lastLetters === '' ? letters : (lastLetters ?? letters)) + to];
  const [first, last] = ends.map(parseAddress);
  if (!first || !last) throw new Refusal(`${quoted(text)} is not a range. Write one ${EXAMPLES}`);
  const [area, lastArea] = [first, last].map((end) => ('area' in end ? end.area : end.kind));
  if (area === 'Q') {
    throw new Refusal(
      'outputs are never retained: after a restart nothing moves until a fresh press',
    );
  }
  if (area !== 'V' && area !== 'M' && area !== 'counter') {
    throw new Refusal(`only V, M and counters can be retained. Write a range ${EXAMPLES}`);
  }
  const missed = rangeMissed(first) ?? rangeMissed(last);
  if (missed) throw new Refusal(`${quoted(text)} is outside the memory: ${missed}`);
  if (area !== lastArea || indexOf(first) > indexOf(last)) {
    throw new Refusal(`${quoted(text)} must run upwards within one area, ${EXAMPLES}`);
  }
  return [first, last];
}

/** Whether a bit or a counter is in one of these ranges. */
export function retains(ranges: readonly string[]): (place: Place) => boolean {
  const spans = ranges.map(parseRange).map(([first, last]) => ({
    isOfCounters: first.kind === 'counter',
    from: indexOf(first),
    until: indexOf(last) + placesOf(last).length,
  }));
  return (place) => {
    const isCounter = typeof place === 'string';
    const index = isCounter ? Number(/^C(\d+)/.exec(place)?.[1]) : place;
    return spans.some(
      ({ isOfCounters, from, until }) =>
        isOfCounters === isCounter && index >= from && index < until,
    );
  };
}

function indexOf(operand: Operand): number {
  if ('area' in operand) return placeOf(operand);
  return 'number' in operand ? operand.number : 0;
}
