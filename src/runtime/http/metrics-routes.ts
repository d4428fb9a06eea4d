import type { FastifyInstance } from 'fastify';
import { shared } from '../supervisor/turns.js';
import { documented } from './openapi.js';

export function metricsRoutes(app: FastifyInstance, scrape: () => Promise<string>): void {
  const read = shared(scrape);
  app.get(
    '/metrics',
    documented('Metrics for Prometheus', { response: 'text/plain' }),
    async (_, reply) => reply.type('text/plain; version=0.0.4; charset=utf-8').send(await read()),
  );
}
