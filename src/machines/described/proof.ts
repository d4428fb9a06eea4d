import { showsFaults } from '../../model/conditional-outputs.js';
import { leastValues } from '../../model/fields.js';
import {
  EMPTY_LADDER,
  FAULTED_BIT,
  type FreeWord,
  type LadderSpec,
  type ProofSpec,
} from '../../model/ladder-spec.js';
import { allNumerics } from '../../model/numerics.js';
import type { Setup } from '../../model/scan.js';
import { ticksOf, timerKeyOf, type JobWord } from '../../model/sequence-timers.js';
import type { Sequence } from '../../model/sequence.js';
import { finishesAtRest } from '../../model/steps.js';
import { ladderText } from './ladder/index.js';
import { iterationWord, timesOperand } from './ladder/listing.js';
import { limitsOf } from './limits.js';

const SECTIONS = { number: 'inputs', counter: 'inputs', output: 'outputs', axis: 'axes' };

function figureOf({ timer }: JobWord, value: number): number {
  return timer ? ticksOf(value, timer) : value;
}

export function ladderSpecOf(sequence: Sequence): LadderSpec {
  const { words, description } = sequence;
  const ports = words.map(
    (word) => [word.address, ({ job }: Setup) => figureOf(word, word.valueIn(job))] as const,
  );
  const hasCycle = description.steps.length > 0;
  const file = `${description.name}.awl`;
  const [number] = hasCycle ? allNumerics(description.numerics) : [];
  return {
    ...(hasCycle &&
      showsFaults(description) && {
        bits: { [FAULTED_BIT]: ({ faulted }) => faulted === true },
      }),
    words: Object.fromEntries(ports),
    presets: {},
    ...(number && {
      whyNoLadder: `no ladder can run a cycle with numbers or axes, such as ${SECTIONS[number.kind]}.${number.name}`,
    }),
    exported: () => ({
      file,
      source: number ? EMPTY_LADDER : ladderText(sequence),
      isShipped: true,
    }),
  };
}

/** The jobs are too many to list, so each job word is free in its range, and one job is a sample. */
export function proofSpecOf(sequence: Sequence): ProofSpec {
  const { description, words, steps } = sequence;
  const free = words.map((word): [string, FreeWord] => [
    word.address,
    {
      range: [figureOf(word, word.min), figureOf(word, word.max)],
      ...(word.timer && { time: { key: timerKeyOf(word), baseMs: word.timer.baseMs } }),
    },
  ]);
  return {
    jobs: () => [[leastValues(description.job)]],
    freeWords: Object.fromEntries(free),
    repeats: description.blocks.map(({ times }, block) => ({
      word: iterationWord(block),
      times: timesOperand(times, words),
      sample: sequence.timesOf(block, null),
    })),
    limits: (isOwnProgram) => limitsOf(sequence, isOwnProgram),
    finishesAtRest: finishesAtRest(description),
    mayNeedStop: steps.length === 0,
    start: null,
    windDown: null,
  };
}
