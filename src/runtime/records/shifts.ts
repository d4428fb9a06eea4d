import type { Shift } from '../../config/config.js';
import { midnight } from './calendar.js';
import type { Period } from './summary-totals.js';

/** Each of these shifts that begins in the period, whole and in order. Those that overlap are joined. */
export function shiftsIn(shifts: readonly Shift[], { from, to }: Period): Period[] {
  const all: Period[] = [];
  for (let day = midnight(from); day < to; day = midnight(day, 1)) {
    // By the wall clock, so a night is an hour shorter or longer when the clocks change.
    const at = (minute: number): number => new Date(day).setHours(0, minute, 0, 0);
    all.push(...shifts.map((shift) => ({ from: at(shift.fromMinute), to: at(shift.toMinute) })));
  }
  const begun = all.filter((one) => one.from >= from && one.from < to && one.from < one.to);
  return joined(begun.sort((a, b) => a.from - b.from));
}

function joined(periods: readonly Period[]): Period[] {
  const all: Period[] = [];
  for (const { from, to } of periods) {
    const last = all.at(-1);
    if (last && from < last.to)
      all[all.length - 1] = { from: last.from, to: Math.max(last.to, to) };
    else all.push({ from, to });
  }
  return all;
}
