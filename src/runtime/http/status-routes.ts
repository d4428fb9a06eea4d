import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { languageOf, languageQuery } from './language.js';
import { documented } from './openapi.js';
import { scanning } from './refusal.js';
import { statusSchema } from '../api/status.js';

export function statusRoutes(app: FastifyInstance, proxy: MachineProxy): void {
  app.get(
    '/status',
    documented('The machine now', { query: languageQuery, response: statusSchema }),
    (request, reply) => {
      void reply.type('application/json').send(scanning(proxy.statusJson(languageOf(request))));
    },
  );

  const health = documented('200 only while scans advance', {
    response: z.object({ ok: z.boolean(), scans: z.int() }),
  });
  app.get('/health', { config: { ...health.config, isPublic: true } }, () => {
    const { scan } = scanning(proxy.isScanning ? proxy.snapshot : null);
    return { ok: true, scans: scan.count };
  });
}
