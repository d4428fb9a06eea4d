// Places a GRAFCET's steps and links on a grid whose rows take the height of their text.
import type { GrafcetStep } from '../../model/grafcet.js';

/** A line that leaves the column of steps at one grid line and joins it at another. */
export interface Link {
  readonly from: number;
  readonly to: number;
  /** Lanes count outwards from 1 on the right. Lane 0 is on the left, and returns to step 0. */
  readonly lane: number;
}

export interface Layout {
  /** The grid line at which each step begins, and then the one at which the last ends. */
  readonly lines: readonly number[];
  readonly links: readonly Link[];
  readonly lanes: number;
}

/** Each step has a row for its incoming link, a row for its box, and a row per transition. */
export function layOut(steps: readonly GrafcetStep[]): Layout {
  const lines = [1];
  for (const { transitions } of steps) lines.push((lines.at(-1) ?? 0) + 2 + transitions.length);
  const ends = steps.flatMap(({ transitions }, step) =>
    transitions.flatMap(({ to }, index) => {
      const isOnward = index === transitions.length - 1;
      if (isOnward && to !== 0) return [];
      return { from: (lines[step] ?? 0) + 3 + index, to: (lines[to] ?? 0) + 1, isOnward };
    }),
  );

  // Short links are placed first, so that each link passes outside those within it and none cross.
  const links: Link[] = [];
  ends.sort((one, other) => Math.abs(one.from - one.to) - Math.abs(other.from - other.to));
  for (const { from, to, isOnward } of ends) {
    const [top, bottom] = [Math.min(from, to), Math.max(from, to)];
    const inside = links.filter((link) => top <= link.from && link.from <= bottom);
    links.push({ from, to, lane: isOnward ? 0 : 1 + outermost(inside) });
  }
  return { lines, links, lanes: outermost(links) };
}

function outermost(links: readonly Link[]): number {
  return Math.max(0, ...links.map(({ lane }) => lane));
}
