import type { ELK, ElkExtendedEdge, ElkNode, ElkPoint } from 'elkjs/lib/elk-api.js';
import type { Diagram, State } from './diagram.js';
import { HEAD_PX, headSize, labelSize, linesOf, type Line, type Size } from './sizes.js';

export type Box = ElkPoint & Size;

export interface Route {
  /** Null for the arrow from an initial mark. */
  readonly source: string | null;
  readonly points: readonly ElkPoint[];
  readonly label?: Box & { readonly lines: readonly Line[] };
}

/** A region, with everything in it measured from its own corner. */
export interface Region extends Box {
  readonly state: State;
  /** The boxes, by state path. */
  readonly boxes: ReadonlyMap<string, Box>;
  readonly routes: readonly Route[];
}

export interface Layout extends Size {
  readonly regions: readonly Region[];
}

export const MARK_PX = 10;
const GAP_PX = 10;
/** Small regions stand side by side up to this width, even under a narrower first one. */
const LEAST_ROW_PX = 480;

/** ELK reads these options from each frame. A frame does not inherit them. */
const FRAME = {
  'elk.padding': `[top=${HEAD_PX + 4},left=12,bottom=12,right=12]`,
  'elk.spacing.nodeNode': '16',
  'elk.spacing.edgeNode': '12',
  'elk.spacing.edgeEdge': '10',
  'elk.layered.spacing.nodeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeNodeBetweenLayers': '12',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '8',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
};

const WHOLE = {
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
  'elk.json.shapeCoords': 'ROOT',
  'elk.json.edgeCoords': 'ROOT',
};

/** No arrow joins two regions, so ELK lays each out alone, and they are then put in rows. */
export async function layOut({ regions }: Diagram, elk: Pick<ELK, 'layout'>): Promise<Layout> {
  const laid = await Promise.all(regions.map((state) => regionOf(state, elk)));
  const rowWidth = Math.max(LEAST_ROW_PX, ...laid.map(({ width }) => width));
  let [x, y, width, height] = [GAP_PX, GAP_PX, 0, 0];
  const placed = laid.map((region) => {
    if (x + region.width > GAP_PX + rowWidth) [x, y] = [GAP_PX, height];
    const at = { ...region, x, y };
    x += region.width + GAP_PX;
    width = Math.max(width, x);
    height = Math.max(height, y + region.height + GAP_PX);
    return at;
  });
  return { width, height, regions: placed };
}

async function regionOf(state: State, elk: Pick<ELK, 'layout'>): Promise<Region> {
  const states = within(state);
  const order = states.map(({ path }) => path);
  const links = states.flatMap(({ path, initial, arrows }): Link[] => [
    ...(initial ? [{ from: markOf(path), to: initial, isBack: false, lines: null }] : []),
    ...arrows.map((arrow) => ({
      ...{ from: path, to: arrow.target, lines: linesOf(arrow) },
      isBack: order.indexOf(arrow.target) < order.indexOf(path),
    })),
  ]);
  const graph = await elk.layout<ElkNode>({
    ...nodeOf(state),
    layoutOptions: { ...FRAME, ...WHOLE },
    edges: links.map(edgeOf),
  });
  const routes = links.map((link, at) => routeOf(link, graph.edges?.[at]));
  return { ...boxOf(graph), state, boxes: new Map(boxesIn(graph)), routes };
}

interface Link {
  readonly from: string;
  readonly to: string;
  /** ELK gets a backward link reversed, so that states run down the page in the chart's order. */
  readonly isBack: boolean;
  /** The label's lines, or null for the link from an initial mark. */
  readonly lines: readonly Line[] | null;
}

function nodeOf(state: State): ElkNode {
  const { path: id, initial, states } = state;
  const head = headSize(state);
  if (states.length === 0) return { id, ...head };
  const mark = initial ? [{ id: markOf(id), width: MARK_PX, height: MARK_PX }] : [];
  return { id, layoutOptions: FRAME, children: [...mark, ...states.map(nodeOf)] };
}

function edgeOf({ from, to, isBack, lines }: Link, at: number): ElkExtendedEdge {
  const layoutOptions = { 'elk.edgeLabels.inline': 'true' };
  return {
    id: `link ${at}`,
    sources: [isBack ? to : from],
    targets: [isBack ? from : to],
    // ELK ignores a label that has no text.
    labels: lines?.length ? [{ text: 'guard', ...labelSize(lines), layoutOptions }] : [],
  };
}

function routeOf({ from, isBack, lines }: Link, edge: ElkExtendedEdge | undefined): Route {
  const points = (edge?.sections ?? [])
    .flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint])
    .map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
  const [label] = edge?.labels ?? [];
  return {
    source: lines && from,
    points: isBack ? points.toReversed() : points,
    ...(lines && label && { label: { ...boxOf(label), lines } }),
  };
}

export function markOf(path: string): string {
  return `${path} initial`;
}

function within(state: State): State[] {
  return [state, ...state.states.flatMap(within)];
}

function boxesIn(node: ElkNode): [string, Box][] {
  return [[node.id, boxOf(node)], ...(node.children ?? []).flatMap(boxesIn)];
}

function boxOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box {
  return {
    x: Math.round(x),
    y: Math.round(y),
    width: Math.round(width),
    height: Math.round(height),
  };
}
