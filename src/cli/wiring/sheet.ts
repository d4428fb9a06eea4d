// Lays parts out as ladders: rungs between supply rails, two ladders side by side.
// The sheet grows to hold its longest rung, and each row to hold its deepest part.
import { sum } from '../../model/numbers.js';
import { dot, label, moved, paragraph, path, RED, textWidth, type Style } from './svg.js';
import type { Part } from './symbols.js';

export type Rung = readonly Part[];

export interface Ladder {
  readonly from: string;
  /** Without a second rail, each rung ends at its last part. */
  readonly to?: string;
  readonly rungs: readonly Rung[];
}

export interface Section {
  readonly title: string;
  readonly ladders: readonly Ladder[];
  /** Each warning is written in red under the row with the same index. */
  readonly warnings?: readonly (string | null)[];
}

interface Sheet {
  readonly title: string;
  /** These warnings are written in red under the title. */
  readonly warnings?: readonly string[];
  readonly sections: readonly Section[];
  readonly notes: readonly string[];
}

const MARGIN = 30;
const NARROWEST_LADDER = 560;
const SHORTEST_LEAD = 4;
const GAP = 60;
/** Room for the names above a rung. */
const HEADROOM = 46;
const WARNING: Style = { bold: true, colour: RED };

export function drawSheet({ title, warnings = [], sections, notes }: Sheet): string {
  const all = sections.flatMap(({ ladders }) => ladders);
  const page = new Page(Math.max(NARROWEST_LADDER, ...all.map(widthNeeded)));
  page.write(title, { size: 20, bold: true });
  for (const warning of warnings) page.write(`Warning: ${warning}`, WARNING);
  for (const section of sections) page.draw(section);
  page.rule();
  for (const note of notes) page.write(note);
  return page.svg();
}

class Page {
  private readonly marks: string[] = [];
  private readonly width: number;
  /** The bottom edge of everything that is drawn so far. */
  private y = 16;

  constructor(private readonly ladderWidth: number) {
    this.width = 2 * (MARGIN + ladderWidth) + GAP;
  }

  write(words: string, style: Style = {}, x = MARGIN, width = this.width - 2 * MARGIN): void {
    const foot = this.y + (style.size ?? 12) + 5;
    const { svg, height } = paragraph(x, foot, words, width, { anchor: 'start', ...style });
    this.marks.push(svg);
    this.y += height + 5;
  }

  rule(): void {
    this.y += 18;
    this.marks.push(path(`M${MARGIN} ${this.y}H${this.width - MARGIN}`, 'stroke="#bbb"'));
  }

  draw({ title, ladders, warnings = [] }: Section): void {
    const { ladderWidth, marks } = this;
    const left = (column: number): number => MARGIN + column * (ladderWidth + GAP);
    this.rule();
    this.write(title, { size: 15, bold: true });
    const top = (this.y += 26);
    const rows = Math.max(...ladders.map(({ rungs }) => rungs.length));
    const lines: number[] = [];
    for (let row = 0; row < rows; row++) {
      lines.push((this.y += HEADROOM));
      ladders.forEach(({ to, rungs: { [row]: parts } }, column) => {
        if (parts) marks.push(moved(left(column), this.y, rung(parts, ladderWidth, Boolean(to))));
      });
      const parts = ladders.flatMap(({ rungs }) => rungs[row] ?? []);
      this.y += Math.max(...parts.map(({ depth }) => depth)) + 4;
      const warning = warnings[row];
      if (warning) this.write(`Warning: ${warning}`, WARNING, MARGIN + 12, ladderWidth - 24);
    }
    ladders.forEach(({ from, to, rungs }, column) => {
      const bottom = (lines[rungs.length - 1] ?? top) + 12;
      marks.push(rail(from, left(column), top, bottom, 'start'));
      if (to) marks.push(rail(to, left(column) + ladderWidth, top, bottom, 'end'));
    });
  }

  svg(): string {
    const { width } = this;
    const height = this.y + 20;
    return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="DejaVu Sans Mono, Consolas, Menlo, monospace" fill="none" stroke="#000" stroke-width="1.5">
<rect width="100%" height="100%" fill="#fff" stroke="none"/>
${this.marks.join('\n')}
</svg>
`;
  }
}

function lengthOf(parts: Rung): number {
  return sum(parts.map(({ width }) => width));
}

function widthNeeded({ from, to = '', rungs }: Ladder): number {
  const lengths = rungs.map((parts) => lengthOf(parts) + SHORTEST_LEAD * (parts.length + 1));
  return Math.max(textWidth(from + to) + GAP, ...lengths);
}

function rung(parts: Rung, ladderWidth: number, isClosed: boolean): string {
  const lead = Math.floor((ladderWidth - lengthOf(parts)) / (parts.length + 1));
  let x = 0;
  const drawn = parts.map(({ width, svg }) => {
    const placed = path(`M${x} 0h${lead}`) + moved(x + lead, 0, svg);
    x += lead + width;
    return placed;
  });
  const end = isClosed ? path(`M${x} 0H${ladderWidth}`) + dot(ladderWidth, 0) : '';
  return dot(0, 0) + drawn.join('') + end;
}

function rail(name: string, x: number, top: number, foot: number, anchor: 'start' | 'end'): string {
  const line = path(`M${x} ${top}V${foot}`, `stroke="${colourOf(name)}" stroke-width="3"`);
  return label(x, top - 6, name, { anchor, bold: true }) + line;
}

function colourOf(rail: string): string {
  if (/^0 V|GND|COM/.test(rail)) return '#1a4fa0';
  return /\+|3\.3 V|3V3/.test(rail) ? RED : '#555';
}
