// Text sizes are estimated, not measured, so that the manual and the page get the same layout.
import { sum } from '../../../model/numbers.js';
import type { Arrow, State, Tag } from './diagram.js';

export const TITLE_PX = 14;
export const WORDS_PX = 12;
export const LINE_PX = 15;
export const PAD_PX = 8;
export const HEAD_PX = 28;
export const TAG_PX = 18;
const TAG_GAP_PX = 4;
/** The room for a priority, to the left of a guard. */
const RANK_PX = 19;
export const LABEL_PAD_PX = 3;
const LONGEST_LINE_PX = 165;
const BOLD = 1.14;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Line {
  readonly priority: string;
  readonly words: string;
}

/** Estimates the width in DejaVu Sans, which is the widest font that may draw the text. */
function widthOf(words: string, fontPx: number): number {
  const count = (letters: RegExp): number => words.match(letters)?.length ?? 0;
  const ems =
    0.62 * words.length -
    0.32 * count(/[ iíljI.,]/g) -
    0.22 * count(/[ftr()]/g) +
    0.33 * count(/[mwMW]/g) +
    0.06 * count(/[A-Z]/g);
  return Math.ceil(ems * fontPx);
}

export function titleWidth({ title }: State): number {
  return widthOf(title, TITLE_PX * BOLD);
}

export function tagWidth({ name }: Tag): number {
  return widthOf(name, WORDS_PX) + 10;
}

export function tagsWidth(tags: readonly Tag[]): number {
  return sum(tags.map((tag) => tagWidth(tag) + TAG_GAP_PX));
}

/** A frame has its tags beside its title. Any other state has them below. */
export function headSize(state: State): Size {
  const [title, tags] = [titleWidth(state), tagsWidth(state.tags)];
  if (state.states.length > 0) return { width: title + tags + 2 * PAD_PX, height: HEAD_PX };
  const height = HEAD_PX + (tags > 0 ? TAG_PX + TAG_GAP_PX : 0);
  return { width: Math.max(title, tags, 60) + 2 * PAD_PX, height };
}

export function linesOf({ triggers }: Arrow): Line[] {
  return triggers.flatMap(({ priority, phrases }) =>
    phrases.flatMap(wrapped).map((words, at) => ({ priority: at === 0 ? priority : '', words })),
  );
}

export function indentOf(lines: readonly Line[]): number {
  return LABEL_PAD_PX + (lines.some(({ priority }) => priority) ? RANK_PX : 0);
}

export function labelSize(lines: readonly Line[]): Size {
  const widest = Math.max(0, ...lines.map(({ words }) => widthOf(words, WORDS_PX)));
  return {
    width: indentOf(lines) + widest + LABEL_PAD_PX,
    height: lines.length * LINE_PX + 2 * LABEL_PAD_PX,
  };
}

function wrapped(phrase: string): string[] {
  const lines: string[] = [];
  for (const word of phrase.split(' ')) {
    const longer = `${lines.at(-1) ?? ''} ${word}`;
    const fits = lines.length > 0 && widthOf(longer, WORDS_PX) <= LONGEST_LINE_PX;
    if (fits) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
