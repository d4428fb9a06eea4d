import { existsSync } from 'node:fs';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { z } from 'zod';
import { traceSchema } from '../api/records.js';
import { text } from '../../model/text.js';
import { traceJson } from '../../sim/replay/replay.js';
import { Background } from '../supervisor/background.js';
import { RECORDINGS_KEPT, type Recordings } from '../supervisor/recordings.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { documented } from './openapi.js';
import { sendJson, streamOf, whenClosed } from './flow-control.js';
import type { RecordingTask } from './recording-reader.js';
import { Refusal, refuseWith, scanning } from './request.js';

const NO_RECORDING = text(
  `There is no such recording. The last ${RECORDINGS_KEPT} are kept.`,
  `No existe esa grabación. Se guardan las últimas ${RECORDINGS_KEPT}.`,
);
const DAMAGED = text(
  'This recording is damaged, and cannot be opened.',
  'Esta grabación está dañada y no se puede abrir.',
);

export function recordingRoutes(
  app: FastifyInstance,
  proxy: MachineProxy,
  recordings: Recordings,
): void {
  const params = z.object({ id: z.string().describe("the fault's `recording`") });
  const reader = new Background('http/recording-reader');

  const send = async (
    reply: FastifyReply,
    wanted: RecordingTask['wanted'],
  ): Promise<FastifyReply> => {
    const { id } = params.parse(reply.request.params);
    const path = recordings.pathOf(id);
    if (path === null || !existsSync(path)) throw new Refusal(404, NO_RECORDING);
    const task: RecordingTask = { path, wanted };
    const { output } = await reader.start(task, whenClosed(reply)).catch(refuseWith(422, DAMAGED));
    if (wanted === 'file')
      void reply.header('content-disposition', `attachment; filename="recording-${id}.json"`);
    return sendJson(reply, streamOf(reply, output));
  };

  app.get(
    '/recordings',
    documented('The ids of the saved recordings, newest first', {
      response: z.object({ items: z.array(z.string()) }),
    }),
    () => ({ items: recordings.ids }),
  );

  app.get(
    '/recordings/:id',
    documented('A recording, for `cutpress replay`', {
      params,
      response: z.looseObject({ format: z.string(), version: z.int() }),
    }),
    (_, reply) => send(reply, 'file'),
  );

  app.get(
    '/recordings/:id/trace',
    documented("A recording's changes of signal and step", { params, response: traceSchema }),
    (_, reply) => send(reply, 'trace'),
  );

  app.get(
    '/trace',
    documented('The latest changes of signal and step', { response: traceSchema }),
    (_, reply) => {
      const json = traceJson(proxy.machine, scanning(recordings.trace.recording('', null)));
      return sendJson(reply, streamOf(reply, json));
    },
  );
}
