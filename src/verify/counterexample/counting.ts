// The proof takes a counter from one threshold to the next in one scan, but a scenario has to make
// every count. This file finds a path that does.
import type { Edge, Graph, Node } from '../search/graph.js';
import { edgesInto } from '../search/search.js';

const MOST_SCANS = 400_000;
/** Entering an interval of counts, or relying on a guess, costs more than any detour. */
const PENALTY = 10_000;

type Values = Map<string, number>;

/** Whether some counter on the path crosses a threshold before its real value would. */
export function skipsCounts(path: readonly Edge[]): boolean {
  const values: Values = new Map();
  return !path.every((edge) => isDue(edge, values) && count(edge, values));
}

/** A path to `goal` over `usable` edges that repeats a loop until each counter reaches its threshold. */
export function pathWithAllCounts(
  graph: Graph,
  usable: ReadonlySet<Edge>,
  goal: Node,
): Edge[] | null {
  const distances = distancesTo(goal, graph, usable);
  const costOf = (edge: Edge): number =>
    weightOf(graph, edge) + (distances.get(edge.to) ?? Infinity);
  const choicesAt = (node: Node): Edge[] =>
    graph
      .edgesOf(node)
      .filter((edge) => usable.has(edge))
      .sort((a, b) => costOf(a) - costOf(b));
  const choices = new Map<Node, Edge[]>();
  const values: Values = new Map();
  const walked: Edge[] = [];

  for (let node = graph.root; node !== goal;) {
    const edges = choices.get(node) ?? choicesAt(node);
    choices.set(node, edges);
    const [best] = edges;
    const edge = edges.find((one) => best && countsAs(one, best) && isDue(one, values));
    if (!edge || costOf(edge) === Infinity || walked.push(edge) > MOST_SCANS) return null;
    count(edge, values);
    node = edge.to;
  }
  return walked;
}

function count({ counts }: Edge, values: Values): Values {
  for (const { cell, by, to } of counts) values.set(cell, to ?? (values.get(cell) ?? 0) + by);
  return values;
}

function countsAs({ counts }: Edge, other: Edge): boolean {
  const crossing = other.counts.find(({ last, to }) => last !== null && to !== null);
  return !crossing || counts.some(({ cell, by }) => cell === crossing.cell && by === crossing.by);
}

/** Whether an edge's counters cross a threshold exactly when their real values do. */
function isDue({ counts }: Edge, values: Values): boolean {
  const now = new Map(values);
  return counts.every(({ cell, by, last, to }) => {
    const value = now.get(cell) ?? 0;
    now.set(cell, to ?? value + by);
    return last === null || (value === last) === (to !== null);
  });
}

function weightOf(graph: Graph, { from, counts, timings, isGuess, isHalt }: Edge): number {
  const begun = counts.filter(({ to }) => to !== null).length;
  const expiries = timings.filter(([, hasPassed]) => hasPassed).length;
  // A state with no wait scan gives no timer the time to run out.
  const isHasty = expiries > 0 && !graph.waitScanAt(from);
  return 1 + expiries + Number(isHalt) + PENALTY * (Number(isHasty) + (begun || Number(isGuess)));
}

function distancesTo(goal: Node, graph: Graph, usable: ReadonlySet<Edge>): Map<Node, number> {
  const into = edgesInto(usable);
  const distances = new Map([[goal, 0]]);
  const pending = new Set([goal]);
  for (const node of pending) {
    pending.delete(node);
    for (const edge of into.get(node) ?? []) {
      const distance = (distances.get(node) ?? 0) + weightOf(graph, edge);
      if (distance >= (distances.get(edge.from) ?? Infinity)) continue;
      distances.set(edge.from, distance);
      pending.add(edge.from);
    }
  }
  return distances;
}
