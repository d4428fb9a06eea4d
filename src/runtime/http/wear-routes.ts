import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { wearSchema, type Wear } from '../api/maintenance.js';
import { mapping, oneOf, wanting } from '../../config/schema.js';
import { text } from '../../model/text.js';
import type { DriftWatch } from '../records/drift-watch.js';
import { bandOf, BASELINE_CYCLES, recentMs } from '../records/drift.js';
import { languageOf, languageQuery } from './language.js';
import { documented } from './openapi.js';
import { accepted } from './refusal.js';

export function wearRoutes(app: FastifyInstance, watch: DriftWatch): void {
  const steps = watch.watched.map(({ travel }) => travel.step);
  const list = z.array(oneOf(steps), wanting(text('a list of steps', 'una lista de pasos')));
  const body = mapping({ steps: list.optional().describe('by default, all') });

  const wear = (request: FastifyRequest): Wear => ({
    items: watch.watched.map(({ travel, limitMs, drift }) => ({
      step: travel.step,
      actuator: travel.actuator[languageOf(request)],
      baselineMs: drift.baselineMs,
      cyclesToLearn: drift.baselineMs === null ? BASELINE_CYCLES - drift.timesMs.length : 0,
      recentMs: recentMs(drift),
      band: drift.baselineMs === null ? null : bandOf(drift.baselineMs, travel, limitMs),
      limitMs,
      isDrifting: drift.isDrifting,
    })),
  });
  const doc = { query: languageQuery, response: wearSchema };

  app.get('/wear', documented("Each actuator's travel time against its baseline", doc), wear);

  app.post(
    '/wear/reset',
    documented('Learn the baselines again, after a repair', { ...doc, body }),
    async (request) => {
      await watch.reset(accepted(body, request.body ?? {}).steps ?? steps);
      return wear(request);
    },
  );
}
