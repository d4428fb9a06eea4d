import type { FreeWord, LadderSpec, ProofSpec } from '../../model/ladder-spec.js';
import type { Setup } from '../../model/machine.js';
import { roundWord, timesOperand } from './ladder/listing.js';
import type { Sequence } from '../../model/sequence.js';
import { ticksOf, timerKeyOf, type JobWord } from '../../model/sequence-timers.js';

function figureOf({ timer }: JobWord, value: number): number {
  return timer ? ticksOf(value, timer) : value;
}

export function ladderSpecOf({ words }: Sequence): LadderSpec {
  const ports = words.map(
    (word) => [word.address, ({ job }: Setup) => figureOf(word, word.valueIn(job))] as const,
  );
  return { words: Object.fromEntries(ports), presets: {} };
}

/** Its jobs are too many to list, so each word is free within its range, and one job is a sample. */
export function proofSpecOf(sequence: Sequence): ProofSpec {
  const { description, words, steps: stages } = sequence;
  const required = words.filter(({ field }) => description.job[field]?.required);
  const sample = Object.fromEntries(required.map((word) => [word.field, word.valueIn(null)]));
  const free = words.map((word): [string, FreeWord] => [
    word.address,
    {
      range: [figureOf(word, word.min), figureOf(word, word.max)],
      ...(word.timer && { time: { key: timerKeyOf(word), baseMs: word.timer.baseMs } }),
    },
  ]);
  return {
    jobs: () => [[sample]],
    freeWords: Object.fromEntries(free),
    repeats: description.blocks.map(({ times }, block) => ({
      word: roundWord(block),
      times: timesOperand(times, words),
      sample: sequence.timesOf(block, null),
    })),
    mayNeedStop: stages.length === 0,
    start: null,
    windDown: null,
  };
}
