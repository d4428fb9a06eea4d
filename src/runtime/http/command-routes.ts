import type { FastifyInstance, FastifyRequest } from 'fastify';
import { statusSchema, type Status } from '../api/status.js';
import type { Command } from '../../scan/controller.js';
import { joinTexts, text, verbatim } from '../../model/text.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { languageOf, languageQuery, Refusal, scanning } from './request.js';
import { documented } from './openapi.js';

const STILL_PRESENT = text(
  'Not reset: the cause is still present.',
  'No se rearmó: la causa sigue presente.',
);

/** There is no start command, by design: motion begins only at the machine's own buttons. */
export function commandRoutes(app: FastifyInstance, proxy: MachineProxy): void {
  const run = async (request: FastifyRequest, command: Command): Promise<Status> => {
    const snapshot = scanning(await proxy.request({ type: 'command', command }));
    return proxy.status(languageOf(request), snapshot);
  };

  const answer = { query: languageQuery, response: statusSchema };

  // A stop skips the rate limit and is answered before its body is read, so no limit refuses it.
  app.post('/commands/stop', {
    config: { ...documented('Stop at once', answer).config, rateLimit: false, isUrgent: true },
    onRequest: async (request, reply) => reply.send(await run(request, { type: 'stop' })),
    handler: () => undefined,
  });

  app.post('/commands/finish', documented('Stop at the end of this cycle', answer), (request) =>
    run(request, { type: 'finish' }),
  );

  app.post('/commands/reset', documented('Acknowledge a fault', answer), async (request) => {
    const status = await run(request, { type: 'reset' });
    if (!status.fault) return status;
    throw new Refusal(409, joinTexts([STILL_PRESENT, verbatim(status.fault.cause)]));
  });
}
