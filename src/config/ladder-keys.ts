import { z } from 'zod';
import type { Program } from '../model/program.js';
import type { Problem } from './files/problems.js';
import { Refusal } from '../logic/ladder/reading/problems.js';
import { parseRange } from '../logic/ladder/ranges.js';
import { wanting } from './schema.js';

const MOST_RANGES = 100;

/** One text, or a list of them. */
function texts(wanted: string, least: number): z.ZodType<string[]> {
  const one = z.string(wanting(wanted));
  const list = z.array(one).min(least, wanting(wanted));
  return z.union([one, list], wanting(wanted)).transform((given) => [given].flat());
}

export const LADDER_SHAPE = {
  ladder: texts('the path of an .awl file, or a list of files', 1)
    .describe('your own program: its blocks, data block and symbol table')
    .optional(),
  retain: texts('a list of ranges, such as [VB0-VB99, M10.0-M11.7, C0]', 0)
    .refine(
      ({ length }) => length <= MOST_RANGES,
      `this is over the limit of ${MOST_RANGES} ranges.`,
    )
    .describe("the ranges of the ladder's V, M and counters that outlive a restart")
    .optional(),
};

export function rangeProblem(range: string): string | null {
  try {
    parseRange(range);
    return null;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

interface LadderKeys {
  readonly logic: Program['logic'];
  readonly ladder?: readonly string[] | undefined;
  readonly retain?: readonly string[] | undefined;
}

export function retainIn(
  { logic, ladder, retain = [] }: LadderKeys,
  problems: Problem[],
): Pick<Program, 'retain'> {
  for (const [at, range] of retain.entries()) {
    const problem = rangeProblem(range);
    if (problem) problems.push({ path: ['retain', at], message: `${problem}.` });
  }
  if (retain.length === 0) return {};
  if (logic === 'statechart' || !ladder) {
    const message =
      'only your own ladder has memory to retain. Name it in "ladder", with "logic: ladder".';
    problems.push({ path: ['retain'], message });
  }
  return { retain };
}
