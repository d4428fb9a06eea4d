import { z } from 'zod';
import { ACTIONS } from './limits.js';

export const maintenanceSchema = z.object({
  items: z.array(
    z.object({
      id: z.string(),
      interval: z.union([z.object({ days: z.int() }), z.object({ months: z.int() })]),
      part: z.string(),
      task: z.string(),
      lastDone: z.iso.date().nullable(),
      dueOn: z.iso.date(),
      isDue: z.boolean(),
    }),
  ),
  lastBackup: z.iso.datetime().nullable().describe('when one was last made, in any way'),
});
export type Maintenance = z.infer<typeof maintenanceSchema>;

export const entrySchema = z.object({
  id: z.int(),
  time: z.iso.datetime().describe('when it was written'),
  date: z.iso.date().describe('when the work was done'),
  part: z.string(),
  action: z.enum(ACTIONS),
  task: z.string().nullable(),
  remark: z.string(),
});
export type LogbookEntry = z.infer<typeof entrySchema>;

export const wearSchema = z.object({
  items: z.array(
    z.object({
      step: z.string(),
      actuator: z.string(),
      baselineMs: z.number().nullable(),
      cyclesToLearn: z.int().describe('good Auto cycles still needed for the baseline'),
      recentMs: z.number().nullable(),
      band: z
        .object({ minMs: z.number(), maxMs: z.number() })
        .nullable()
        .describe('the times that give no warning'),
      limitMs: z.number().describe('the time that gives a fault'),
      isDrifting: z.boolean(),
    }),
  ),
});
export type Wear = z.infer<typeof wearSchema>;
