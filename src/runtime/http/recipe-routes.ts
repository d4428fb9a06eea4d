import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { recipeSchema, recipesSchema, type Recipe, type Recipes } from '../api/production.js';
import { fieldsSchema } from '../../config/fields.js';
import { label } from '../../config/production.js';
import { asWritten } from '../../model/fields.js';
import { text } from '../../model/text.js';
import { inBoth } from '../../config/files/problems.js';
import type { Records } from '../records/records.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { languageQuery } from './language.js';
import { documented } from './openapi.js';
import { accepted, feasible, Refusal } from './refusal.js';

const MOST_RECIPES = 500;
const TOO_MANY = text(
  `There are ${MOST_RECIPES} recipes already, which is the limit. Delete one first.`,
  `Ya hay ${MOST_RECIPES} recetas, que es el límite. Borre una primero.`,
);
const NO_RECIPE = text('There is no recipe of that name.', 'No hay ninguna receta con ese nombre.');
const ONLY_DOTS = text('a name needs more than dots.', 'un nombre necesita algo más que puntos.');

// A browser would take a name of dots for a step up the address.
const params = z.object({ name: label.regex(/[^.]/, inBoth(ONLY_DOTS)) });
const byName = new Intl.Collator('es', { numeric: true });

export function recipeRoutes(app: FastifyInstance, proxy: MachineProxy, records: Records): void {
  const { machine, config } = proxy;
  const body = fieldsSchema(machine.job);
  const doc = { params, query: languageQuery, response: recipeSchema };

  app.get(
    '/recipes',
    documented('Named jobs, in alphabetical order', { response: recipesSchema }),
    async (): Promise<Recipes> => {
      const items = await records.ask('recipes');
      return { items: items.sort((a, b) => byName.compare(a.name, b.name)) };
    },
  );

  app.put(
    '/recipes/:name',
    documented('Save a job under a name', { ...doc, body }),
    async (request): Promise<Recipe> => {
      const { name } = accepted(params, request.params);
      const job = accepted(body, request.body, 422);
      feasible(config.program, job);
      const recipe = { name, job: asWritten(machine.job, job) };
      if (await records.ask('putRecipe', recipe, MOST_RECIPES)) return recipe;
      throw new Refusal(409, TOO_MANY);
    },
  );

  app.delete('/recipes/:name', documented('Delete a recipe', doc), async (request) => {
    const recipe = await records.ask('deleteRecipe', accepted(params, request.params).name);
    if (!recipe) throw new Refusal(404, NO_RECIPE);
    return recipe;
  });
}
