import { z } from 'zod';

export const traceSchema = z.object({
  fromMs: z.number(),
  toMs: z.number(),
  changes: z.array(z.object({ ms: z.number(), signal: z.string(), value: z.boolean() })),
  steps: z
    .array(z.object({ ms: z.number(), step: z.string() }))
    .describe('the step at the start, then its changes; empty if the recording has none'),
});
export type Trace = z.infer<typeof traceSchema>;
