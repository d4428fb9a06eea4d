import { escaped, text } from '../../../logic/ladder/drawing/lettering.js';
import type { State, Tag } from './diagram.js';
import { MARK_PX, markOf, type Box, type Layout, type Region, type Route } from './layout.js';
import {
  HEAD_PX,
  headSize,
  indentOf,
  LABEL_PAD_PX,
  LINE_PX,
  PAD_PX,
  TAG_PX,
  tagsWidth,
  tagWidth,
  TITLE_PX,
  titleWidth,
  WORDS_PX,
} from './sizes.js';

/** Uses the page's colours, and falls back to the light theme's in a standalone drawing. */
const STYLE = `
.states { font: ${WORDS_PX}px 'DejaVu Sans', 'Segoe UI', Roboto, Helvetica, Arial, sans-serif }
.states text, .states .mark, .states marker { fill: var(--ink, #18212a) }
.states .paper, .states .label { fill: var(--card, #fff) }
.states .title { font-size: ${TITLE_PX}px; font-weight: bold }
.states .box { fill: none; stroke: var(--steel, #9aa6b2); stroke-width: 1.5 }
.states .leaf > .box { fill: var(--sunk, #f1f3f5); stroke: var(--soft, #525f6b) }
.states .region > .box { stroke-dasharray: 7 4 }
.states .tag { fill: var(--card, #fff); stroke: var(--steel, #9aa6b2) }
.states .tag-name, .states .priority { text-anchor: middle }
.states .arrow { fill: none; stroke: var(--soft, #525f6b); stroke-width: 1.25; marker-end: url(#tip) }
.states .label { stroke: var(--line, #c5ccd3) }
.states .rank { fill: var(--soft, #525f6b) }
.states .priority { fill: var(--card, #fff); font-size: 11px; font-weight: bold }
`;

const TIP =
  '<marker id="tip" viewBox="0 0 9 8" refX="9" refY="4" markerWidth="9" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L9 4L0 8z"/></marker>';

interface Live {
  /** The paths of the active states, or undefined while they are unknown. */
  readonly active?: readonly string[] | undefined;
  /** What an output or a timer is for. */
  readonly about?: (tag: string) => string;
}

/** Draws the chart as one SVG document. */
export function drawStatechart({ width, height, regions }: Layout, live: Live = {}): string {
  const size = `width="${width}" height="${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" class="states" ${size} viewBox="0 0 ${width} ${height}">`,
    `<style>${STYLE}</style>`,
    `<defs>${TIP}</defs>`,
    `<rect class="paper" ${size}/>`,
    ...regions.flatMap((region) => [
      `<g transform="translate(${region.x} ${region.y})">`,
      ...stateOf(region.state, region, live),
      ...region.routes.flatMap((route) => arrowOf(route, live)),
      '</g>',
    ]),
    '</svg>\n',
  ].join('\n');
}

function stateOf(state: State, region: Region, live: Live): string[] {
  const { path, title, isRegion, tags, states } = state;
  const [box, mark] = [region.boxes.get(path), region.boxes.get(markOf(path))];
  if (!box) return [];
  const isLeaf = states.length === 0;
  const kind = isLeaf ? 'leaf' : isRegion ? 'region' : 'frame';
  const current = live.active ? ` aria-current="${String(live.active.includes(path))}"` : '';
  const left = (isLeaf ? box.x : headLeft(state, box, region.routes)) + PAD_PX;
  const [x, y] = isLeaf
    ? [left, box.y + HEAD_PX - 2]
    : [left + titleWidth(state) + PAD_PX, box.y + 5];
  const radius = MARK_PX / 2;
  return [
    `<g class="${kind}" data-state="${path}"${current}>`,
    rect('box', box, 8),
    text('title', left, box.y + 19, title),
    ...tags.map((tag, at) => tagOf(tag, x + tagsWidth(tags.slice(0, at)), y, live)),
    ...(mark
      ? [`<circle class="mark" cx="${mark.x + radius}" cy="${mark.y + radius}" r="${radius}"/>`]
      : []),
    ...states.flatMap((inner) => stateOf(inner, region, live)),
    '</g>',
  ];
}

/** ELK leads arrows through the top of a frame, so its heading takes the first gap between them. */
function headLeft(state: State, box: Box, routes: readonly Route[]): number {
  const { width } = headSize(state);
  const y = box.y + HEAD_PX / 2;
  const crossings = routes.flatMap(({ points }) =>
    points.filter((point, at) => point.y < y !== (points[at + 1] ?? point).y < y).map(({ x }) => x),
  );
  const isFree = (left: number): boolean =>
    left >= box.x &&
    left + width <= box.x + box.width &&
    !crossings.some((x) => left < x && x < left + width);
  return [box.x, ...crossings.toSorted((a, b) => a - b)].find(isFree) ?? box.x;
}

function tagOf(tag: Tag, x: number, y: number, { about }: Live): string {
  const width = tagWidth(tag);
  const words = about?.(tag.name);
  return [
    words ? `<g><title>${escaped(words)}</title>` : '<g>',
    rect('tag', { x, y, width, height: TAG_PX }, tag.isTimer ? TAG_PX / 2 : 0),
    text('tag-name', x + width / 2, y + 13, tag.name),
    '</g>',
  ].join('');
}

function arrowOf({ source, points, label }: Route, { active }: Live): string[] {
  const isOpen = source !== null && active?.includes(source);
  return [
    `<g class="${isOpen ? 'way open' : 'way'}">`,
    `<polyline class="arrow" points="${points.map(({ x, y }) => `${x},${y}`).join(' ')}"/>`,
    ...(label ? labelOf(label) : []),
    '</g>',
  ];
}

function labelOf(label: NonNullable<Route['label']>): string[] {
  const lines = label.lines.flatMap(({ priority, words }, at) => {
    const [x, y] = [label.x + LABEL_PAD_PX + 8, label.y + LABEL_PAD_PX + (at + 1) * LINE_PX - 3];
    const rank = [
      `<circle class="rank" cx="${x}" cy="${y - 4}" r="7"/>`,
      text('priority', x, y, priority),
    ];
    return [...(priority ? rank : []), text('guard', label.x + indentOf(label.lines), y, words)];
  });
  return [rect('label', label, 3), ...lines];
}

function rect(style: string, { x, y, width, height }: Box, radius: number): string {
  return `<rect class="${style}" x="${x}" y="${y}" width="${width}" height="${height}" rx="${radius}"/>`;
}
