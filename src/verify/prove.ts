import type { Config } from '../config/config.js';
import { instructionsOf } from '../logic/ladder/syntax.js';
import { machineOf } from '../machines/index.js';
import type { Machine } from '../model/machine.js';
import { DEFAULT_WATCHDOG_MS, type Program } from '../model/program.js';
import { Counterexamples, type Counterexample } from './counterexample/counterexamples.js';
import { explain } from './explain.js';
import { proveJogging } from './jogging/prove.js';
import { provenLadder, System } from './model/system.js';
import { Graph, LIMITS, TooLarge, type Limits } from './search/graph.js';
import { search, type Finding, type MaxScanGap } from './search/search.js';

type Result =
  /** `gapMs` is the longest time between two scans that the proof allows for. */
  | { readonly verdict: 'proven'; readonly gapMs: number }
  | { readonly verdict: 'not proven'; readonly reason: string }
  | {
      readonly verdict: 'failed';
      readonly report: readonly string[];
      readonly counterexample: Counterexample;
    };

export type Proof = Result & { readonly states: number; readonly transitions: number };

/** How many counts between two thresholds are followed one by one: at first few, and then more. */
const EXACT_COUNTS = { few: 3, more: 100 };
const TOO_LARGE = 'it is too large to explore';
const UNSHOWN =
  'though no scenario was found that shows it. That can take a late scan, a fault at the wrong moment, a very long count, or a value that the proof knows only as a range';

/**
 * Proves the rules of a program's logic, and with `logic: both` also that its two logics are equal.
 * A failure is given only with a counterexample that has been seen to fail.
 */
export function prove(
  machine: Machine,
  program: Program,
  { watchdogMs = DEFAULT_WATCHDOG_MS, limits = LIMITS } = {},
): Proof {
  const proof = proveLogic(machine, program, watchdogMs, limits);
  if (proof.verdict !== 'proven') return proof;
  try {
    const { broken, states, transitions } = proveJogging(machine, program, limits);
    const size = { states: proof.states + states, transitions: proof.transitions + transitions };
    const reason = `it may break the rule that ${broken ?? ''}`;
    return broken ? { verdict: 'not proven', reason, ...size } : { ...proof, ...size };
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    return { ...proof, verdict: 'not proven', reason: `${TOO_LARGE}, with ${error.message}` };
  }
}

function proveLogic(machine: Machine, program: Program, watchdogMs: number, limits: Limits): Proof {
  if (provenLadder(machine, program).blocks.flatMap(instructionsOf).length > limits.instructions) {
    const reason = `${TOO_LARGE}, with over ${limits.instructions} instructions`;
    return { verdict: 'not proven', reason, states: 0, transitions: 0 };
  }
  const attempt = (system: System): Proof => {
    const graph = new Graph(system, limits);
    const result = decide(graph, watchdogMs);
    return { ...result, states: graph.nodes.size, transitions: graph.transitions };
  };
  const coarse = new System(machine, program, EXACT_COUNTS.few);
  const proof = attempt(coarse);
  const mayHelp = proof.verdict === 'not proven' && coarse.ladder.data.hasIntervals;
  if (!mayHelp || proof.reason.startsWith(TOO_LARGE)) return proof;
  const closer = attempt(new System(machine, program, EXACT_COUNTS.more));
  return closer.verdict === 'not proven' ? proof : closer;
}

function decide(graph: Graph, watchdogMs: number): Result {
  const counterexamples = new Counterexamples(graph);
  const { system } = graph;
  const failed = (finding: Finding, maxGap: MaxScanGap): Result | null => {
    const counterexample = counterexamples.of(finding, maxGap);
    if (!counterexample) return null;
    const report = explain(system, counterexample, finding.trap);
    return { verdict: 'failed', report, counterexample };
  };
  // Most programs hold whatever their presets. A longer gap than the watchdog's is a fault.
  const maxGaps: [gapMs: number, MaxScanGap][] = [
    [Infinity, null],
    [watchdogMs, ({ isHalt }) => (isHalt ? Infinity : watchdogMs)],
  ];
  let reason = '';
  try {
    for (const [gapMs, maxGap] of maxGaps) {
      const [finding] = search(graph, maxGap);
      if (!finding) return { verdict: 'proven', gapMs };
      const result = failed(finding, maxGap);
      if (result) return result;
      reason = whyUnproven(system, finding);
    }
    // A search at the simulator's own scan time proves nothing, but its findings can be replayed.
    const maxGap = (): number => system.program.scanMs;
    for (const finding of search(graph, maxGap)) {
      const result = failed(finding, maxGap);
      if (result) return result;
      if (counterexamples.isSpent) break;
    }
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    reason ||= `${TOO_LARGE}, with ${error.message}`;
  }
  return { verdict: 'not proven', reason };
}

function whyUnproven({ machine }: System, { path, trap }: Finding): string {
  const last = path.at(-1);
  const { broken, differing = 0 } = last?.to.failure ?? {};
  if (trap) return `it may come to a dead end, ${UNSHOWN}`;
  if (broken) return `it may break the rule that ${broken.rule.en}, ${UNSHOWN}`;
  if (!differing) return last?.unprovenBecause ?? '';
  const outputs = machine.outputs.namesOf(differing).join(', ');
  return `it may differ from the statechart in ${outputs}, ${UNSHOWN}`;
}

/** The logic whose rules are to be proven: the ladder, or the statechart if no ladder was asked for. */
export function logicAlone({ ladder }: Program): Program['logic'] {
  return ladder ? 'ladder' : 'statechart';
}

/** Proves what a configuration relies on: the rules, and under `logic: both` equality too. */
export function proveOwnLadder({
  program,
  watchdogMs,
}: Pick<Config, 'program' | 'watchdogMs'>): Proof {
  const logic = program.logic === 'both' ? 'both' : logicAlone(program);
  return prove(machineOf(program), { ...program, logic }, { watchdogMs });
}
