// Places a GRAFCET's steps and links on a grid whose rows take the height of their text.
import type { GrafcetStep } from '../../model/grafcet.js';

/** Where a transition is drawn. */
export interface Slot {
  readonly line: number;
  readonly column: number;
  /** The transition's link runs `down`, turns `aside`, or is `cut` short and only names its step. */
  readonly way: 'down' | 'aside' | 'cut';
}

/** A line that leaves the steps at one grid line, and joins them again at another. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly column: number;
  /** Lanes count outwards from 1 on the right. Lane 0 is on the left, and returns to step 0. */
  readonly lane: number;
}

/** A straight piece of a link: down one column, or across several at the last of its grid lines. */
export interface Segment {
  readonly lines: readonly [number, number];
  readonly columns: readonly [number, number];
}

export interface Layout {
  /** The grid line at which each step begins. */
  readonly lines: readonly number[];
  /** For each step, how many columns its words may take before they meet another step or link. */
  readonly widths: readonly number[];
  /** For each step, the slot of each of its transitions. */
  readonly slots: readonly (readonly Slot[])[];
  readonly links: readonly Link[];
  readonly segments: readonly Segment[];
  readonly columns: number;
  readonly lanes: number;
}

type Cell = Pick<GrafcetStep, 'row' | 'column'>;

interface Way {
  readonly step: number;
  readonly from: Cell;
  readonly to: number;
  /** A return to step 0 leads to the foot of the cycle, or of homing. */
  readonly target: Cell;
  /** The column in which the way runs straight down, if one is free. */
  column?: number | undefined;
}

/**
 * Each row of steps has grid rows for: incoming links, its boxes, each way to the side, the line on
 * which branches part, and the ways down.
 */
export function layOut(steps: readonly GrafcetStep[]): Layout {
  const ways = waysOf(steps);
  const sideways = ways.filter(({ column }) => column === undefined);
  const rowLines = [1];
  for (let row = 0; row <= Math.max(...steps.map((step) => step.row)); row++) {
    const count = sideways.filter(({ from }) => from.row === row).length;
    rowLines.push((rowLines.at(-1) ?? 0) + 4 + count);
  }
  const lineOf = (row: number): number => rowLines[row] ?? 0;

  const ends: Omit<Link, 'lane'>[] = [];
  const returns = new Set<number>();
  const segments: Segment[] = [];
  const across = (line: number, left: number, right: number): void => {
    if (left < right) segments.push({ lines: [line, line], columns: [left, right] });
  };
  const slotOf = (way: Way): Slot => {
    const { from, to, target, column } = way;
    if (column !== undefined) {
      const [below, foot] = [lineOf(from.row + 1), lineOf(target.row)];
      if (from.column < column)
        segments.push({ lines: [below - 2, below - 1], columns: [from.column, column] });
      if (below < foot) segments.push({ lines: [below, foot], columns: [column, column] });
      across(foot, target.column, column);
      if (to === 0) returns.add(foot);
      return { line: below - 1, column, way: 'down' };
    }
    const line =
      lineOf(from.row) + 2 + sideways.filter((one) => one.from.row === from.row).indexOf(way);
    const step = steps[to] ?? target;
    // A link would seem to join every step that it passed on its way in.
    const passes = steps.some(({ row, column: other }) => row === step.row && other > step.column);
    if (passes || leadsDown(steps, way)) return { line, column: from.column, way: 'cut' };
    const end = {
      from: line + 1,
      to: lineOf(step.row) + 1,
      column: Math.max(from.column, step.column),
    };
    across(end.from, from.column, end.column);
    across(end.to, step.column, end.column);
    ends.push(end);
    return { line, column: from.column, way: 'aside' };
  };
  const slots = steps.map((_, at) => ways.filter(({ step }) => step === at).map(slotOf));

  const links = inLanes(ends);
  const lanes = outermost(links);
  links.push(...[...returns].map((from) => ({ from, to: lineOf(0) + 1, column: 0, lane: 0 })));
  const columns =
    1 + Math.max(...steps.map(({ column }) => column), ...ways.map(({ column = 0 }) => column));
  const widths = steps.map(({ row, column }, at) => {
    const passing = ways.filter(
      ({ step, from, target }) => step !== at && from.row <= row && row < target.row,
    );
    const taken = [...steps.filter((one) => one.row === row), ...passing].map(
      (one) => one.column ?? 0,
    );
    return Math.min(columns, ...taken.filter((other) => other > column)) - column;
  });
  return {
    widths,
    lines: steps.map(({ row }) => lineOf(row)),
    slots,
    links,
    segments,
    columns,
    lanes,
  };
}

/** Finds a free column for each way that leads down. Short ways choose first, so that none cross. */
function waysOf(steps: readonly GrafcetStep[]): Way[] {
  const footOf = ({ isHoming }: GrafcetStep): Cell => ({
    row: 1 + Math.max(...steps.map((one) => (one.isHoming === isHoming ? one.row : 0))),
    column: 0,
  });
  const ways = steps.flatMap((from, step) =>
    from.transitions.map(({ to }): Way => ({
      step,
      from,
      to,
      target: to === 0 ? footOf(from) : (steps[to] ?? from),
    })),
  );
  const keyOf = (row: number, column: number): string => `${row} ${column}`;
  const boxes = new Set(steps.map(({ row, column }) => keyOf(row, column)));
  const wires = new Map<string, number>();
  const widest = Math.max(...steps.map(({ column, transitions }) => column + transitions.length));

  const isFree = ({ step, from, target }: Way, column: number): boolean => {
    const isEmpty = (row: number, at: number): boolean =>
      !boxes.has(keyOf(row, at)) && !wires.has(keyOf(row, at));
    const isOwn = (at: number): boolean => wires.get(keyOf(from.row, at)) === step;
    return (
      !wires.has(keyOf(from.row, column)) &&
      after(from.column, column).every((at) => isEmpty(from.row, at) || isOwn(at)) &&
      after(from.row, target.row - 1).every((row) => isEmpty(row, column)) &&
      after(target.column, column).every((at) => isEmpty(target.row, at))
    );
  };
  const lengthOf = ({ from, target }: Way): number => target.row - from.row;
  for (const way of ways
    .filter((one) => leadsDown(steps, one))
    .sort((one, other) => lengthOf(one) - lengthOf(other))) {
    const { step, from, target } = way;
    const leftmost = Math.max(from.column, target.column);
    const column = (way.column = after(leftmost - 1, widest).find((at) => isFree(way, at)));
    if (column === undefined) continue;
    for (const row of after(from.row - 1, target.row - 1)) wires.set(keyOf(row, column), step);
  }
  return ways;
}

function leadsDown(steps: readonly GrafcetStep[], { step, to, from, target }: Way): boolean {
  return target.row > from.row && (to === 0 || steps[to]?.isHoming === steps[step]?.isHoming);
}

/** The whole numbers after `first`, up to and including `last`. */
function after(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last - first) }, (_, at) => first + 1 + at);
}

/** Short links are placed first, so that each link passes outside those within it. */
function inLanes(ends: readonly Omit<Link, 'lane'>[]): Link[] {
  const links: Link[] = [];
  const lengthOf = ({ from, to }: Omit<Link, 'lane'>): number => Math.abs(from - to);
  for (const end of ends.toSorted((one, other) => lengthOf(one) - lengthOf(other))) {
    const [top, bottom] = [Math.min(end.from, end.to), Math.max(end.from, end.to)];
    const inside = links.filter((link) => top <= link.from && link.from <= bottom);
    links.push({ ...end, lane: 1 + outermost(inside) });
  }
  return links;
}

function outermost(links: readonly Link[]): number {
  return Math.max(0, ...links.map(({ lane }) => lane));
}
