// Commands print through this file, which makes text quoted from users' files safe for a terminal.
import { oneLine, printable } from '../model/text.js';

export function print(lines = ''): void {
  console.log(printable(lines));
}

export function printError(lines: string): void {
  console.error(printable(lines));
}

export function table(given: readonly (readonly string[])[]): string {
  const rows = given.map((row) => row.map((cell) => printable(oneLine(cell))));
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(width(column))).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}
