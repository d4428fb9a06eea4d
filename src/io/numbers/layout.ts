// Works out the requests that read a device's numbers. The driver sends them; `check` times them.
import { REGISTER_READS } from '../modbus/layout.js';
import type { Coding, Range, Terminal } from '../wiring.js';
import { wordCountOf } from './coding.js';

/** A numeric input or output, and its registers. */
export interface NumberPoint extends Range {
  readonly name: string;
  /** Its place among the machine's numeric inputs, or among its numeric outputs. */
  readonly index: number;
  readonly coding: Coding;
  readonly isCounter: boolean;
}

export interface NumberSpan extends Range {
  readonly points: readonly NumberPoint[];
}

export function numberPointsOf(
  numbers: readonly { readonly name: string; readonly kind: string }[],
  terminals: readonly Terminal[],
): NumberPoint[] {
  return numbers.flatMap(({ name, kind }, index): NumberPoint | [] => {
    const terminal = terminals.find(({ signal }) => signal === name);
    if (!terminal?.coding) return [];
    const { address, coding } = terminal;
    const table = terminal.kind === 'holding' ? 'holding' : 'inputRegister';
    const isCounter = kind === 'counter';
    return { name, index, coding, isCounter, table, address, count: wordCountOf(coding) };
  });
}

/** Both words of a number always come in one request, so they are never of two readings. */
export function numberReadsOf(points: readonly NumberPoint[]): NumberSpan[] {
  const { step, most } = REGISTER_READS;
  const spans: NumberSpan[] = [];
  const inOrder = points.toSorted(
    (a, b) => a.table.localeCompare(b.table) || a.address - b.address,
  );
  for (const point of inOrder) {
    const last = spans.at(-1);
    const count = point.address + point.count - (last?.address ?? 0);
    if (
      last?.table === point.table &&
      point.address < last.address + last.count + step &&
      count <= most
    ) {
      spans[spans.length - 1] = { ...last, count, points: [...last.points, point] };
    } else
      spans.push({
        table: point.table,
        address: point.address,
        count: point.count,
        points: [point],
      });
  }
  return spans;
}
