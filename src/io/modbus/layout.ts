// Works out the requests that reach a module's terminals. The driver sends them; `check` times
// them.
import type { Bits } from '../../model/signals.js';
import { maskOf, type Point } from '../device.js';
import { TABLES, type Quirks, type Range, type Table } from '../wiring.js';

export interface Span extends Range {
  readonly points: readonly Point[];
  readonly mask: Bits;
}

/** A read crosses gaps of up to `step`, which costs less than another request. */
const BIT_READS = { step: 32, most: 2000 };
export const REGISTER_READS = { step: 8, most: 125 };
const ADDRESSES = 0x10000;

type Joins = (span: Span, point: Point) => boolean;

export function holdsBits(table: Table): boolean {
  return table === 'coil' || table === 'input';
}

export function readsOf(points: readonly Point[], { readBlock }: Quirks): Span[] {
  const blockOf = (address: number): number => address - (address % (readBlock ?? 1));
  const spans = spansOf(points, ({ table, address, count }, point) => {
    if (readBlock && holdsBits(table)) return blockOf(address) === blockOf(point.address);
    const { step, most } = holdsBits(table) ? BIT_READS : REGISTER_READS;
    return point.address < address + Math.min(count + step, most);
  });
  return spans.map((span) => {
    if (!readBlock || !holdsBits(span.table)) return span;
    const address = blockOf(span.address);
    return { ...span, address, count: Math.min(readBlock, ADDRESSES - address) };
  });
}

/** Reads the outputs where they read back. A shared register is read even with `readBack: none`. */
export function readBacksOf(outputs: readonly Point[], quirks: Quirks): Span[] {
  const { readBack } = quirks;
  if (readBack === 'none') return readsOf(outputs.filter(isShared), quirks);
  const offset = readBack?.offset ?? 0;
  return readsOf(
    outputs.map((point) => ({ ...point, address: point.address + offset })),
    quirks,
  );
}

/** A write never crosses a gap, since the addresses between ours may belong to another master. */
export function writesOf(outputs: readonly Point[], { writes }: Quirks): Span[] {
  return spansOf(outputs, ({ address, count, points }, point) => {
    if (point.address < address + count) return true;
    const standsAlone = writes === 'single' || isShared(point) || points.some(isShared);
    return !standsAlone && point.address === address + count;
  });
}

export function isShared({ terminal }: Point): boolean {
  return terminal.bit !== undefined;
}

function spansOf(points: readonly Point[], joins: Joins): Span[] {
  return TABLES.flatMap((table) => {
    const spans: Span[] = [];
    const inTable = points.filter(({ terminal }) => terminal.kind === table);
    for (const point of inTable.sort((a, b) => a.address - b.address)) {
      const last = spans.at(-1);
      const joined = last && joins(last, point) ? spans.pop() : null;
      const address = joined?.address ?? point.address;
      const members = [...(joined?.points ?? []), point];
      const count = point.address - address + 1;
      spans.push({ table, address, count, points: members, mask: maskOf(members) });
    }
    return spans;
  });
}
