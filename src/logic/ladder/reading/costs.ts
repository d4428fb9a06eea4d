// Bounds how many instructions one scan can run, so that no program can stall the controller.
import { MOST_INSTRUCTIONS_PER_SCAN } from '../cpu.js';
import { jumpTargetsOf } from '../flow.js';
import { lengthsOf } from '../instructions/index.js';
import { calleesIn, idOf, instructionsOf, type Block, type Instruction } from '../syntax.js';
import type { Problems } from './problems.js';

const DEEPEST_CALL = 8;
/** The limit on a whole program, which includes the subroutines that nothing calls. */
const LARGEST_PROGRAM = 2 * MOST_INSTRUCTIONS_PER_SCAN;

/** The most that one run of a block can take, with everything it calls, if no loop repeats. */
interface Cost {
  readonly count: number;
  readonly depth: number;
}

/** Refuses recursion, deep calls and long scans. Returns the cost of one iteration of each loop. */
export function iterationCostsOf(
  blocks: readonly Block[],
  problems: Problems,
): Map<Instruction, number> {
  const calleeOf = calleesIn(blocks);
  const costs = new Map<Block, Cost>();
  const iterationCosts = new Map<Instruction, number>();
  const refused = new Set<Instruction>();

  const costOfCall = (call: Instruction, path: readonly Block[], file: string): Cost => {
    const callee = calleeOf(call);
    if (!callee || refused.has(call)) return { count: 0, depth: 0 };
    const problem = problemOfCall(callee, path);
    if (!problem) return costOf(callee, path);
    refused.add(call);
    problems.add({ file, line: call.line }, problem);
    return { count: 0, depth: 0 };
  };

  const costOf = (block: Block, callers: readonly Block[]): Cost => {
    const known = costs.get(block);
    // A block that nests too deep from here is walked again, to find the call that is one too many.
    if (known && callers.length + known.depth <= DEEPEST_CALL) return known;
    const instructions = instructionsOf(block);
    const totals: number[] = [];
    let [count, depth] = [0, 0];
    for (const instruction of instructions) {
      count += ownCostOf(instruction);
      if (instruction.mnemonic === 'CALL') {
        const inner = costOfCall(instruction, [...callers, block], block.file);
        count += inner.count;
        if (!refused.has(instruction)) depth = Math.max(depth, inner.depth + 1);
      }
      if (count > MOST_INSTRUCTIONS_PER_SCAN) {
        const limit = `${MOST_INSTRUCTIONS_PER_SCAN} instructions, which is the limit`;
        const at = { file: block.file, line: instruction.line };
        problems.add(at, `by here one scan could run more than ${limit}`);
        problems.throwAny();
      }
      totals.push(count);
    }
    for (const [from, to] of jumpTargetsOf(instructions)) {
      const [back, cost] = [instructions[from], (totals[from] ?? 0) - (totals[to] ?? 0)];
      if (back && to < from) iterationCosts.set(back, cost);
    }
    costs.set(block, { count, depth });
    return { count, depth };
  };

  let size = 0;
  for (const block of blocks) {
    costOf(block, []);
    for (const instruction of instructionsOf(block)) {
      size += ownCostOf(instruction);
      if (size <= LARGEST_PROGRAM) continue;
      const limit = `${LARGEST_PROGRAM} instructions, which is the limit`;
      const at = { file: block.file, line: instruction.line };
      problems.add(at, `by here the program has over ${limit}`);
      problems.throwAny();
    }
  }
  return iterationCosts;
}

/** An instruction costs one for each bit or word that it spans, and one for each parameter. */
function ownCostOf(instruction: Instruction): number {
  const longest = Math.max(1, ...lengthsOf(instruction));
  return longest + (instruction.parameters?.length ?? 0);
}

function problemOfCall(callee: Block, path: readonly Block[]): string | undefined {
  if (path.includes(callee)) {
    const loop = [...path.slice(path.indexOf(callee)), callee].map(idOf).join(' calls ');
    return `recursion: ${loop}. A subroutine may not call itself, even through another`;
  }
  if (path.length <= DEEPEST_CALL) return undefined;
  return `calls nest too deep here: the limit is ${DEEPEST_CALL}`;
}
