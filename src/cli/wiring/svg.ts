// SVG primitives for the wiring drawing. The font is monospaced, so text widths are known.
import { inLines, UNDRAWABLE, widthOf } from '../../logic/ladder/drawing/lettering.js';

export const RED = '#b3261e';
const LINE = 15;
const CHARACTER_EM = 0.61;

export interface Style {
  readonly anchor?: 'start' | 'middle' | 'end';
  readonly size?: number;
  readonly bold?: boolean;
  readonly colour?: string;
}

/** Some lines of text, and the height that they take. */
interface Paragraph {
  readonly height: number;
  readonly svg: string;
}

const drawable = (words: string): string => words.replace(UNDRAWABLE, '\uFFFD');

export function label(x: number, y: number, words: string, style: Style = {}): string {
  const { anchor = 'middle', size = 12, bold = false, colour = '#000' } = style;
  const escaped = drawable(words).replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const weight = bold ? ' font-weight="bold"' : '';
  return (
    escaped &&
    `<text x="${x}" y="${y}" font-size="${size}" text-anchor="${anchor}"${weight} fill="${colour}" stroke="none">${escaped}</text>`
  );
}

export function textWidth(words: string, size = 12): number {
  return Math.ceil(widthOf(words) * size * CHARACTER_EM);
}

/** Wraps `words` to `width`. `y` is the baseline of the first line. */
export function paragraph(
  x: number,
  y: number,
  words: string,
  width: number,
  style: Style = {},
): Paragraph {
  const { size = 12 } = style;
  const pitch = Math.max(LINE, size + 4);
  const lines = inLines(drawable(words), Math.floor(width / (size * CHARACTER_EM)));
  const svg = lines.map((line, row) => label(x, y + row * pitch, line, style)).join('');
  return { height: lines.length * pitch, svg };
}

export const path = (steps: string, style = ''): string =>
  `<path d="${steps}"${style && ` ${style}`}/>`;
export const dot = (x: number, y: number): string =>
  `<circle cx="${x}" cy="${y}" r="3" fill="#000"/>`;
export const moved = (x: number, y: number, svg: string): string =>
  `<g transform="translate(${x} ${y})">${svg}</g>`;
