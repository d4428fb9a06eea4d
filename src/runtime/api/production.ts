import { z } from 'zod';
import type { Values } from '../../model/fields.js';
import { jobSchema } from './status.js';

export const recipeSchema = z.object({ name: z.string(), job: jobSchema });
export const recipesSchema = z.object({ items: z.array(recipeSchema) });

export interface Recipe {
  readonly name: string;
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
