import type { Count } from '../model/counts.js';
import type { Answers, Timing } from '../model/oracle.js';
import type { Failure, Outcome, State, System } from '../model/system.js';
import { FINISH, GUESS } from '../model/environment.js';
import { keyOf, fingerprintOf, stateFrom } from './key.js';

export const LIMITS = {
  instructions: 10_000,
  states: 50_000,
  transitions: 3_000_000,
  /** The most instructions run, over all transitions. */
  executed: 1_000_000_000,
  /** The most instructions that loops may add, over all transitions. */
  looped: 100_000_000,
  /** The most comparisons of one zone with another. */
  comparisons: 10_000_000,
};
export type Limits = typeof LIMITS;

export class TooLarge extends Error {}

export interface Node {
  readonly state: State;
  /** For each start time in the state, the longest preset that runs from it. */
  readonly longestMs: readonly number[];
  /** What is wrong with the scan that leads here. A node with a failure has no edges. */
  readonly failure: Failure | null;
}

/** A new job, a power cut, or all the scans from one state that have the same target and timing. */
export interface Edge extends Omit<Outcome, 'state' | 'failure'> {
  readonly from: Node;
  readonly to: Node;
  /** For each start time of `to`, its name in `from`. */
  readonly starts: readonly number[];
  readonly timings: readonly (readonly [Timing, boolean])[];
  /** The oracle's record of one such scan. Null where there is no scan. */
  readonly record: string | null;
  readonly isPowerCut?: true;
  readonly isGuess: boolean;
}

interface Arrival extends Pick<Edge, 'to' | 'starts'> {
  readonly id: number;
}

const NO_COUNTS: readonly Count[] = [];
const NO_SCAN = {
  ...{ timings: [], record: null, counts: NO_COUNTS, unprovenBecause: null },
  ...{ isHalt: false, isStop: false, isGuess: false },
} as const;

/** The states of a system and the scans between them, computed on demand. */
export class Graph {
  readonly nodes = new Map<string, Node>();
  readonly root: Node;
  transitions = 0;
  private readonly edges = new Map<Node, readonly Edge[]>();
  /** Arrivals by fingerprint. A state has many fingerprints and one key, which is slower to compute. */
  private readonly arrivals = new Map<string, Arrival>();
  private readonly answers = new Map<Edge, Answers>();
  private readonly waitScans = new Map<Node, Edge | undefined>();

  constructor(
    readonly system: System,
    readonly limits: Limits,
  ) {
    this.root = this.arrivalAt(system.atPowerUp).to;
  }

  edgesOf(node: Node): readonly Edge[] {
    if (node.failure) return [];
    const edges = this.edges.get(node) ?? [
      ...this.jobsFrom(node),
      ...this.scansFrom(node),
      ...this.powerCutFrom(node),
    ];
    this.edges.set(node, edges);
    return edges;
  }

  answersOf(edge: Edge): Answers {
    if (edge.record === null) return new Map();
    const answers = this.answers.get(edge) ?? this.system.answersOf(edge.from.state, edge.record);
    this.answers.set(edge, answers);
    return answers;
  }

  /** Whether a scan changes nothing, so that a scenario can repeat it to let time pass. */
  isWaitScan(edge: Edge): boolean {
    const isQuiet = isLoop(edge) && !edge.isHalt && !edge.isGuess && edge.counts.length === 0;
    const isWaiting = edge.timings.every(([, hasPassed]) => !hasPassed);
    return isQuiet && isWaiting && this.answersOf(edge).get(FINISH) !== true;
  }

  waitScanAt(node: Node): Edge | undefined {
    if (this.waitScans.has(node)) return this.waitScans.get(node);
    const waitScan = this.edgesOf(node).find((edge) => this.isWaitScan(edge));
    this.waitScans.set(node, waitScan);
    return waitScan;
  }

  private jobsFrom(from: Node): Edge[] {
    const { system } = this;
    if (from.state.runtime.running) return [];
    return system.newJobs.map((job) => {
      const { to, starts } = this.arrivalAt(system.withJob(from.state, job));
      return { from, to, starts, ...NO_SCAN };
    });
  }

  /** With nothing retained, a power cut only leads back to where the search began. */
  private powerCutFrom(from: Node): Edge[] {
    if (!this.system.ladder.isRetentive) return [];
    const { to, starts } = this.arrivalAt(this.system.afterPowerCut(from.state));
    return [{ from, to, starts, ...NO_SCAN, isPowerCut: true }];
  }

  private scansFrom(from: Node): Edge[] {
    const { system, limits } = this;
    const { oracle } = system.environment;
    const edges = new Map<string, Edge>();
    const transitions = Math.min(
      limits.transitions,
      Math.ceil(limits.executed / system.ladder.size),
    );
    system.scan(from.state, ({ state, failure, unprovenBecause, counts, isHalt, isStop }) => {
      if (++this.transitions > transitions || this.nodes.size > limits.states) {
        throw new TooLarge(`over ${limits.states} states or ${transitions} transitions`);
      }
      if (system.ladder.looped > limits.looped) throw new TooLarge('its loops');
      const arrival = failure ? null : this.arrivalAt(state);
      let key = `${arrival?.id ?? JSON.stringify(failure)} ${Number(isHalt) + Number(isStop)}`;
      let isGuess = false;
      const timings: [Timing, boolean][] = [];
      for (const [at, question] of oracle.asked.entries()) {
        const yes = oracle.given[at] === true;
        if (typeof question === 'string') isGuess ||= yes && question.startsWith(GUESS);
        else {
          timings.push([question, yes]);
          key += `${yes ? '+' : '-'}${question.id}`;
        }
      }
      if (isGuess || unprovenBecause || counts.length > 0)
        key += JSON.stringify([isGuess, unprovenBecause, counts]);
      if (edges.has(key)) return;
      const { to, starts } = arrival ?? { to: { state, longestMs: [], failure }, starts: [] };
      const scan = { timings, record: oracle.record, unprovenBecause, isHalt, isStop, isGuess };
      edges.set(key, { from, to, starts, ...scan, counts: counts.length > 0 ? counts : NO_COUNTS });
    });
    return [...edges.values()];
  }

  private arrivalAt(state: State): Arrival {
    const fingerprint = fingerprintOf(state);
    let arrival = this.arrivals.get(fingerprint);
    if (!arrival) {
      const { key, starts, longestMs } = keyOf(state, this.system.environment.clock);
      const to = this.nodes.get(key) ?? { state: stateFrom(key), longestMs, failure: null };
      this.nodes.set(key, to);
      arrival = { id: this.arrivals.size, to, starts };
      this.arrivals.set(fingerprint, arrival);
    }
    return arrival;
  }
}

/** Whether an edge is a scan that returns to its own state, with every timer still running. */
export function isLoop({ from, to, starts, record }: Edge): boolean {
  return from === to && record !== null && starts.every((start, at) => start === at + 1);
}
