import { readFile } from 'node:fs/promises';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { traceSchema, type Trace } from '../api/trace.js';
import { readDescription } from '../config/description/index.js';
import type { Machine } from '../core/machine.js';
import { text } from '../core/text.js';
import { plainSource } from '../files/problems.js';
import type { Recording } from '../flight/recording.js';
import { stepsIn } from '../flight/steps.js';
import { machineNamed, machineOf } from '../machines/index.js';
import { changesIn } from '../replay/replay.js';
import { timeOf } from '../flight/tape.js';
import { RECORDINGS_KEPT, type Recordings } from '../supervisor/recordings.js';
import type { Station } from '../supervisor/station.js';
import { documented } from './openapi.js';
import { Refusal, scanning } from './refusal.js';

export function recordingRoutes(
  app: FastifyInstance,
  station: Station,
  recordings: Recordings,
): void {
  const params = z.object({ id: z.string().describe("the fault's `recording`") });

  const read = async (request: FastifyRequest): Promise<string> => {
    const path = recordings.pathOf(params.parse(request.params).id);
    const json = path && (await readFile(path, 'utf8').catch(() => null));
    if (json) return json;
    throw new Refusal(
      404,
      text(
        `There is no such recording. The last ${RECORDINGS_KEPT} are kept.`,
        `No existe esa grabación. Se guardan las últimas ${RECORDINGS_KEPT}.`,
      ),
    );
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
    async (request, reply) => {
      const json = await read(request);
      const disposition = `attachment; filename="recording-${params.parse(request.params).id}.json"`;
      return reply.type('application/json').header('content-disposition', disposition).send(json);
    },
  );

  app.get(
    '/recordings/:id/trace',
    documented("A recording's changes of signal and step", { params, response: traceSchema }),
    async (request) => {
      const recording = JSON.parse(await read(request)) as Recording;
      return traceOf(recordedMachine(recording), recording);
    },
  );

  app.get(
    '/trace',
    documented('The latest changes of signal and step', { response: traceSchema }),
    () => traceOf(station.machine, scanning(recordings.tape.recording('', null))),
  );
}

function traceOf(machine: Machine, recording: Recording): Trace {
  return {
    fromMs: recording.start.atMs,
    toMs: timeOf(recording.scans.at(-1) ?? recording.start.atMs),
    changes: changesIn(machine, recording),
    steps: stepsIn(recording),
  };
}

/** A description may have been edited since, and its signals then have other bits. */
function recordedMachine({ program: { machine, description } }: Recording): Machine {
  return description
    ? machineOf({ machine, description: readDescription(plainSource(description)) })
    : machineNamed(machine);
}
