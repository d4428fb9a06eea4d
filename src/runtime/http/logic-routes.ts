import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { Ladder } from '../api/index.js';
import { logicSchema } from '../api/machine.js';
import { watchedAddresses, type LogicValues } from '../control/online-monitor.js';
import { outlineOf } from '../../logic/outline.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { coalesced, nextTimeSlot } from '../supervisor/scheduler.js';
import { documented } from './openapi.js';
import { sendJson } from './flow-control.js';
import { scanning } from './request.js';

/** Each reading of the values delays the scan, so all clients share at most 20 a second. */
const BETWEEN_READINGS_MS = 50;
const VALUES_PER_SLOT = 5000;

/** Serialises the programs before the first scan, as a large one would later trip the watchdog. */
export function logicRoutes(app: FastifyInstance, proxy: MachineProxy, ladder: Ladder): void {
  fixedRoute(app, '/logic/ladder', 'The ladder program', ladder);
  fixedRoute(app, '/logic/statechart', 'The statechart', outlineOf(proxy.machine.chart));

  const keys = watchedAddresses(ladder).map((address) => JSON.stringify(address));
  const read = coalesced(async () => {
    const pieces: Buffer[] = [];
    const logic = scanning(await proxy.logic());
    for (const piece of logicJson(keys, logic)) {
      pieces.push(Buffer.from(piece));
      await nextTimeSlot();
    }
    return Buffer.concat(pieces);
  }, BETWEEN_READINGS_MS);
  app.get(
    '/logic',
    documented("The active states, and the ladder's values", { response: logicSchema }),
    async (_, reply) => sendJson(reply, await read()),
  );
}

function fixedRoute(app: FastifyInstance, url: string, summary: string, answer: object): void {
  const json = Buffer.from(JSON.stringify(answer));
  const doc = documented(summary, { response: z.looseObject({}) });
  app.get(url, doc, (_, reply) => sendJson(reply, json));
}

function* logicJson(keys: readonly string[], { states, values }: LogicValues): Generator<string> {
  yield `{"states":${JSON.stringify(states)},"values":{`;
  for (let from = 0; from < keys.length; from += VALUES_PER_SLOT) {
    const some = keys.slice(from, from + VALUES_PER_SLOT);
    yield (from > 0 ? ',' : '') + some.map((key, at) => `${key}:${values[from + at] ?? 0}`).join();
  }
  yield '}}';
}
