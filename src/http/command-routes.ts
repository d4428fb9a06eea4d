import type { FastifyInstance, FastifyRequest } from 'fastify';
import { jobAcceptedSchema, jobReportSchema, type JobReport } from '../api/job.js';
import { statusSchema, type Status } from '../api/status.js';
import { fieldsSchema } from '../config/fields.js';
import { jobCheckOf } from '../job/check.js';
import type { Command } from '../core/controller.js';
import { inEach, text } from '../core/text.js';
import type { Station } from '../supervisor/station.js';
import { languageOf, languageQuery } from './language.js';
import { documented } from './openapi.js';
import { accepted, feasible, Refusal, scanning } from './refusal.js';

const STILL_PRESENT = text(
  'Not reset: the cause is still present.',
  'No se rearmó: la causa sigue presente.',
);
const STILL_RUNNING = text(
  'The job cannot change while the machine runs. Stop or finish first.',
  'El trabajo no puede cambiar con la máquina en marcha. Pare o termine primero.',
);

/** There is no start here, by design: motion begins only at the machine's own buttons. */
export function commandRoutes(app: FastifyInstance, station: Station): void {
  const { machine, config } = station;

  const run = async (request: FastifyRequest, command: Command): Promise<Status> => {
    const snapshot = scanning(await station.request({ type: 'command', command }));
    return station.status(languageOf(request), snapshot);
  };

  const answer = { query: languageQuery, response: statusSchema };

  // Not counted, and answered before the body is read, so that no limit can turn a stop away.
  app.post('/commands/stop', {
    config: { ...documented('Stop at once', answer).config, rateLimit: false },
    onRequest: async (request, reply) => reply.send(await run(request, { type: 'stop' })),
    handler: () => undefined,
  });

  app.post('/commands/finish', documented('Stop at the end of this cycle', answer), (request) =>
    run(request, { type: 'finish' }),
  );

  app.post('/commands/reset', documented('Acknowledge a fault', answer), async (request) => {
    const status = await run(request, { type: 'reset' });
    if (!status.fault) return status;
    const { cause } = status.fault;
    throw new Refusal(
      409,
      inEach((language) => `${STILL_PRESENT[language]} ${cause}`),
    );
  });

  const body = fieldsSchema(machine.job);
  app.get(
    '/job',
    documented('The job, and the figures of its check', { response: jobReportSchema }),
    (): JobReport => {
      const { job } = scanning(station.snapshot);
      return { job, figures: job ? jobCheckOf(config.program, body.parse(job)).figures : [] };
    },
  );

  const response = jobAcceptedSchema;
  app.put('/job', documented('Set the job', { ...answer, body, response }), async (request) => {
    const job = accepted(body, request.body, 422);
    const check = feasible(config.program, job);
    const status = await run(request, { type: 'job', job });
    if (status.state === 'running') throw new Refusal(409, STILL_RUNNING);
    const pairs = check.figures.map(({ key, value }) => [key, value] as const);
    return { job: status.job, check: Object.fromEntries(pairs) };
  });
}
