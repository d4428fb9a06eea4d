import { z } from 'zod';
import type { JobCheck } from '../../model/machine.js';
import type { Values } from '../../model/fields.js';
import { jobSchema, type Status } from './status.js';

const figures = z.array(z.looseObject({ key: z.string(), value: z.number(), unit: z.string() }));

export const jobReportSchema = z.object({ job: jobSchema.nullable(), figures });
export type JobReport = Pick<Status, 'job'> & Pick<JobCheck, 'figures'>;

export const jobAcceptedSchema = z.object({
  job: jobSchema,
  check: z.record(z.string(), z.number()),
});

export const recipeSchema = z.object({ name: z.string(), job: jobSchema });
export const recipesSchema = z.object({ items: z.array(recipeSchema) });

export interface Recipe {
  readonly name: string;
  /** The job, as a user would write it. */
  readonly job: Values;
}
export interface Recipes {
  readonly items: readonly Recipe[];
}

export const rejectSchema = z.object({
  id: z.int(),
  time: z.iso.datetime(),
  count: z.int(),
  reason: z.string().nullable(),
});
export type RejectItem = z.infer<typeof rejectSchema>;
