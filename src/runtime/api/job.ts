import { z } from 'zod';
import type { JobCheck } from '../../model/machine.js';
import { jobSchema, type Status } from './status.js';

const figures = z.array(z.looseObject({ key: z.string(), value: z.number(), unit: z.string() }));

export const jobReportSchema = z.object({ job: jobSchema.nullable(), figures });
export type JobReport = Pick<Status, 'job'> & Pick<JobCheck, 'figures'>;

export const jobAcceptedSchema = z.object({
  job: jobSchema,
  check: z.record(z.string(), z.number()),
});
