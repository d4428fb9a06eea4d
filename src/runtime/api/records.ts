import { z } from 'zod';
import { OUTCOMES } from '../control/event-detector.js';
import { jobSchema } from './status.js';

const row = { id: z.int(), time: z.iso.datetime() };

export const cycleSchema = z.object({
  ...row,
  outcome: z.enum(OUTCOMES),
  durationMs: z.number(),
  mode: z.string(),
  job: jobSchema.nullable(),
  stepsMs: z.record(z.string(), z.number()),
  scrapKg: z.number().nullable(),
});

export const stopSchema = z.object({
  ...row,
  reason: z.string(),
  code: z.string().nullable().describe('of the fault that stopped it'),
  given: z.string().nullable().describe('what the operator said that it was for'),
  durationMs: z.int().nullable().describe('until the next start, or so far'),
});

export const faultSchema = z.object({
  ...row,
  code: z.string(),
  cause: z.string(),
  remedy: z.string(),
  step: z.string(),
  cleared: z.iso.datetime().nullable().describe('when it was reset'),
  recording: z.string().nullable().describe('its id under /recordings, while that is kept'),
});

export const countersSchema = z.object({
  lifetimeParts: z.int(),
  lifetimeRunMs: z.int(),
  toolParts: z.int(),
  toolLife: z.int().exactOptional().describe("the configuration's, if it has one"),
  toolReset: z.iso.datetime().nullable(),
});

export type CycleItem = z.infer<typeof cycleSchema>;
export type StopItem = z.infer<typeof stopSchema>;
export type FaultItem = z.infer<typeof faultSchema>;
export type CountersItem = z.infer<typeof countersSchema>;
export function pageSchema(item: z.ZodType): z.ZodType {
  return z.object({ items: z.array(item), next: z.string().nullable() });
}
export interface ItemPage<Item> {
  readonly items: Item[];
  /** The `cursor` of the next page; null on the last. */
  readonly next: string | null;
}
