import type { z } from 'zod';
import type { Values } from '../../model/fields.js';
import type { JobCheck } from '../../model/machine.js';
import type { Program } from '../../model/program.js';
import { describe, plainSource } from '../../config/files/problems.js';
import { inEach, joinTexts, text, type Text } from '../../model/text.js';
import { jobCheckOf } from '../../machines/job/check.js';

const NOT_SCANNING = text(
  'The control process is not scanning.',
  'El proceso de control no está en marcha.',
);

/** A request that is turned away. It reaches the client as `{ error }`, in its language. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: number,
    readonly words: Text,
  ) {
    super(words.en);
  }
}

/** Throws unless the control process has answered. */
export function scanning<T>(answer: T | null): T {
  if (answer === null) throw new Refusal(503, NOT_SCANNING);
  return answer;
}

/** What the client sent, or a refusal that says what is wrong with it. */
export function accepted<T>(schema: z.ZodType<T>, given: unknown, statusCode = 400): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  throw new Refusal(
    statusCode,
    inEach((language) => describe(plainSource(given), result.error.issues, language).join('\n')),
  );
}

/** The figures of a job's check, or a refusal that says why the machine cannot do it. */
export function feasible(program: Program, job: Values): JobCheck {
  const check = jobCheckOf(program, job);
  if (check.refusals.length === 0) return check;
  throw new Refusal(422, joinTexts(check.refusals, '\n'));
}
