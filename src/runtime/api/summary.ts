import { z } from 'zod';

const counts = { from: z.iso.datetime(), to: z.iso.datetime(), parts: z.int(), spoiled: z.int() };
const reason = { reason: z.string(), about: z.string(), count: z.int(), minutes: z.number() };
const share = z.number().min(0).max(1).nullable();

export const summarySchema = z.object({
  ...counts,
  shift: z.string().nullable(),
  timeZone: z.string().describe("the controller's, in which days and shifts are told"),
  countsExact: z.boolean().describe('false if an end of the period cuts expired records'),
  partsPerHour: z.number().nullable().describe('of the period, up to now'),
  partsPerRunHour: z.number().nullable(),
  runMs: z.int(),
  idleMs: z.int(),
  faultMs: z.int(),
  meanCycleMs: z.int().nullable(),
  scrapKg: z.number(),
  rejects: z.int(),
  rejectReasons: z.array(
    z.object({ reason: z.string().nullable(), about: z.string().nullable(), count: z.int() }),
  ),
  oee: z.object({ availability: share, performance: share, quality: share, total: share }),
  stops: z
    .array(z.object({ ...reason, isFault: z.boolean() }))
    .describe('those that began in the period, most frequent first'),
  losses: z
    .array(z.object({ ...reason, kind: z.enum(['fault', 'stop', 'given', 'normal', 'planned']) }))
    .describe('all the time in which it did not run, longest first'),
  per: z.enum(['hour', 'day']),
  series: z.array(z.object(counts)),
});
export type Summary = z.infer<typeof summarySchema>;
