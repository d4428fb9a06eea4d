import type { FastifyInstance } from 'fastify';
import type { z } from 'zod';
import { jobAcceptedSchema, jobReportSchema, type JobReport } from '../api/job.js';
import { changesSchema, fieldsSchema } from '../../config/fields.js';
import type { Command } from '../../scan/controller.js';
import { asWritten, type Values } from '../../model/fields.js';
import { text } from '../../model/text.js';
import { jobCheckOf } from '../../machines/job/check.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { oneAtATime } from '../supervisor/turns.js';
import { languageQuery } from './language.js';
import { documented } from './openapi.js';
import { accepted, feasible, Refusal, scanning } from './refusal.js';

const STILL_RUNNING = text(
  'The job cannot change while the machine runs. Stop or finish first.',
  'El trabajo no puede cambiar con la máquina en marcha. Pare o termine primero.',
);

export function jobRoutes(app: FastifyInstance, proxy: MachineProxy): void {
  const { machine, config } = proxy;
  const body = fieldsSchema(machine.job);
  const changes = changesSchema(machine.job);
  const doc = { query: languageQuery, response: jobAcceptedSchema };
  // An adjustment builds on the job before it, so two must not overlap.
  const queue = oneAtATime();

  const set = async (
    command: Command & { type: 'job' },
  ): Promise<z.infer<typeof jobAcceptedSchema>> => {
    const { figures } = feasible(config.program, command.job);
    const { state, job } = scanning(await proxy.request({ type: 'command', command }));
    if (state === 'running') throw new Refusal(409, STILL_RUNNING);
    const check = Object.fromEntries(figures.map(({ key, value }) => [key, value]));
    return { job: job as Record<string, number | string>, check };
  };

  app.get(
    '/job',
    documented('The job, and the figures of its check', { response: jobReportSchema }),
    (): JobReport => {
      const { job } = scanning(proxy.snapshot);
      return { job, figures: job ? jobCheckOf(config.program, body.parse(job)).figures : [] };
    },
  );

  app.put('/job', documented('Set the job', { ...doc, body }), (request) => {
    const job = accepted(body, request.body, 422);
    return queue(() => set({ type: 'job', job }));
  });

  app.patch(
    '/job',
    documented("Change some of the job, and keep the batch's count", { ...doc, body: changes }),
    (request) => {
      const given = accepted(changes, request.body, 422);
      return queue(() => {
        const { job: before, batch } = scanning(proxy.snapshot);
        const merged = Object.entries({ ...(before && body.parse(before)), ...given });
        const values = Object.fromEntries(merged.filter(([, value]) => value !== null)) as Values;
        const job = accepted(body, asWritten(machine.job, values), 422);
        // Parts made with no batch do not count towards one that is added now.
        const hasCount = batch !== null || proxy.hasWarning('job-lost');
        return set({ type: 'job', job, ...(hasCount && { keepsCount: true }) });
      });
    },
  );
}
