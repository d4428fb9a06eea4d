import { TooLarge, type Edge, type Graph, type Node } from './graph.js';
import { Zone } from './zone.js';

/** The goal that can never be reached again from some state: to come to rest, or to start. */
export type Trap = 'idle' | 'start';

export interface Finding {
  /** A path from power-up to a failure, a trap, or a scan that leaves the program not proven. */
  readonly path: readonly Edge[];
  readonly trap?: Trap;
}

/** The longest gap, in ms, between a scan and the one before. Null ignores the timers' presets. */
export type MaxScanGap = ((edge: Edge) => number) | null;

interface Visit {
  readonly node: Node;
  readonly zone: Zone;
  readonly by: { readonly edge: Edge; readonly from: Visit } | null;
}

/**
 * Visits every reachable state, and yields what stands in the way of a proof. The search is breadth
 * first, and puts off guesses, halts and power cuts, so that the first finding is short and likely
 * to be real.
 */
export function* search(
  graph: Graph,
  maxGap: MaxScanGap,
  taken = new Set<Edge>(),
): Generator<Finding> {
  const seen = new Seen(graph.limits.comparisons);
  let hasFailed = false;

  let queue: Visit[] = [{ node: graph.root, zone: Zone.withoutTimers(), by: null }];
  while (queue.length > 0) {
    const later: Visit[] = [];
    // An array's iterator also visits what is pushed on the way, so the array serves as a queue.
    for (const visit of queue) {
      if (seen.covers(visit)) continue;
      seen.add(visit);
      hasFailed ||= visit.node.failure !== null;
      if (visit.node.failure) yield { path: pathTo(visit) };

      for (const edge of graph.edgesOf(visit.node)) {
        const zone = maxGap ? visit.zone.after(edge, maxGap(edge)) : visit.zone;
        if (!zone) continue;
        const next = { node: edge.to, zone, by: { edge, from: visit } };
        if (edge.unprovenBecause && !edge.to.failure && !taken.has(edge))
          yield { path: pathTo(next) };
        taken.add(edge);
        if (!seen.covers(next))
          (edge.isGuess || edge.isHalt || edge.isPowerCut ? later : queue).push(next);
      }
    }
    queue = later;
  }
  if (!hasFailed) yield* traps(seen.firsts, taken, graph.system.machine.proof.mayNeedStop);
}

/** The edges that can be taken when scans are at most `maxGap` apart. */
export function edgesAt(graph: Graph, maxGap: MaxScanGap): Set<Edge> {
  const taken = new Set<Edge>();
  const findings = search(graph, maxGap, taken);
  while (!findings.next().done);
  return taken;
}

class Seen {
  readonly firsts = new Map<Node, Visit>();
  private readonly zones = new Map<Node, readonly Zone[]>();
  private comparisons = 0;

  constructor(private readonly mostComparisons: number) {}

  covers({ node, zone }: Visit): boolean {
    const zones = this.zones.get(node) ?? [];
    this.comparisons += zones.length;
    if (this.comparisons > this.mostComparisons)
      throw new TooLarge('too many orders of its timers');
    return zones.some((other) => other.includes(zone));
  }

  add(visit: Visit): void {
    const { node, zone } = visit;
    const others = this.zones.get(node)?.filter((other) => !zone.includes(other)) ?? [];
    this.zones.set(node, [...others, zone]);
    if (!this.firsts.has(node)) this.firsts.set(node, visit);
  }
}

function* traps(
  seen: ReadonlyMap<Node, Visit>,
  taken: Set<Edge>,
  mayNeedStop = false,
): Generator<Finding> {
  const into = edgesInto(taken);
  for (const trap of ['idle', 'start'] as const) {
    const isGoal = ({ state }: Node): boolean => state.runtime.running === (trap === 'start');
    const able = new Set([...seen.keys()].filter(isGoal));
    for (const node of able) {
      for (const edge of into.get(node) ?? []) {
        if (edge.isPowerCut) continue;
        if (trap === 'start' || mayNeedStop || !edge.isStop) able.add(edge.from);
      }
    }
    for (const [node, visit] of seen) {
      if (!able.has(node)) yield { path: pathTo(visit), trap };
    }
  }
}

export function edgesInto(edges: Iterable<Edge>): Map<Node, Edge[]> {
  const into = new Map<Node, Edge[]>();
  for (const edge of edges) {
    if (!into.get(edge.to)?.push(edge)) into.set(edge.to, [edge]);
  }
  return into;
}

function pathTo(last: Visit): Edge[] {
  const path = [];
  for (let { by } = last; by; { by } = by.from) path.push(by.edge);
  return path.reverse();
}
