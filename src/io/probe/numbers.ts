import { allNumerics, withUnit, type Numerics } from '../../model/numerics.js';
import { REGISTER } from '../leadshine/registers.js';
import { isInRange, rawIn, scaled } from '../numbers/coding.js';
import { numberPointsOf } from '../numbers/layout.js';
import type { ModbusConfig, Terminal } from '../wiring.js';
import { Session } from './session.js';

/** Reads each number on these terminals, and a drive's position, and gives a line for each. */
export function probeNumbers(
  config: ModbusConfig,
  numerics: Numerics,
  terminals: readonly Terminal[],
): Promise<string[]> {
  const numbers = allNumerics(numerics);
  const registers = terminals.map((terminal): Terminal =>
    terminal.kind === 'axis'
      ? { ...terminal, kind: 'holding', address: REGISTER.position }
      : terminal,
  );
  const points = numberPointsOf(numbers, registers);
  if (points.length === 0) return Promise.resolve([]);
  return Session.with(config, async (session) => {
    session.gapMs = config.gapMs ?? 0;
    const lines = [];
    for (const point of points) {
      const { name, index, coding, isCounter } = point;
      const { values, detail } = await session.read(point);
      if (!values) {
        lines.push(`${name}: no reading (${detail}).`);
        continue;
      }
      const raw = rawIn(values, coding);
      const value = withUnit(
        scaled(raw, isCounter ? { ...coding, rawAtZero: 0 } : coding),
        numbers[index]?.unit ?? '',
      );
      const verdict = isInRange(raw, coding)
        ? `which is ${value}`
        : 'which is out of range. Check its loop, "raw", "type" and "words"';
      lines.push(`${name}: raw ${raw}, ${verdict}.`);
    }
    return lines;
  });
}
