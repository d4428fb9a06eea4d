import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import {
  countersSchema,
  cycleSchema,
  faultSchema,
  pageSchema,
  stopSchema,
  type CycleItem,
  type FaultItem,
  type StopItem,
} from '../api/records.js';
import type { Language } from '../../model/text.js';
import type { List, Page, Row } from '../records/lists.js';
import { namesEver } from '../records/column-names.js';
import type { Records } from '../records/records.js';
import type { Recordings } from '../supervisor/recordings.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { csvQuery, sendCsv, type Columns } from './csv.js';
import { accepted, languageOf } from './request.js';
import { documented } from './openapi.js';
import { everyPage, exportQuery, pageQuery, periodOf, sendPage } from './paging.js';
import {
  countersItem,
  cycleColumns,
  cycleItem,
  dated,
  FAULT_COLUMNS,
  faultItem,
  STOP_COLUMNS,
} from './record-items.js';

type Read<Item> = (page: Page, language: Language) => Promise<Item[]>;

export function recordRoutes(
  app: FastifyInstance,
  proxy: MachineProxy,
  records: Records,
  recordings: Pick<Recordings, 'pathOf'>,
): void {
  const cycles: Read<CycleItem> = async (page) =>
    (await records.ask('cycles', page)).map(cycleItem);
  const stops: Read<StopItem> = async (page) => (await records.ask('stops', page)).map(dated);
  const faults: Read<FaultItem> = async (page, language) =>
    (await records.ask('faults', page)).map((fault) =>
      faultItem(fault, language, recordings.pathOf(fault.eventId) !== null),
    );

  listRoute(app, 'cycles', cycleSchema, cycles);
  listRoute(app, 'faults', faultSchema, faults);
  listRoute(app, 'stops', stopSchema, stops);
  exportRoute(app, 'cycles', cycles, async () =>
    cycleColumns(await namesEver(records, proxy.machine)),
  );
  exportRoute(app, 'faults', faults, () => Promise.resolve(FAULT_COLUMNS));
  // In the export, a stop that is still going on shows its duration so far.
  const stopsUpToNow: Read<StopItem> = async (page) =>
    (await records.askUpToNow('stops', page)).map(dated);
  exportRoute(app, 'stops', stopsUpToNow, () => Promise.resolve(STOP_COLUMNS));

  const response = countersSchema;
  const { toolLife } = proxy.config;
  app.get('/counters', documented('Lifetime and tool counters', { response }), async () =>
    countersItem(await records.ask('counters'), toolLife),
  );
  app.post('/counters/tool/reset', documented('Note a change of tool', { response }), async () =>
    countersItem(await records.resetTool(), toolLife),
  );
}

function listRoute<Item extends Pick<Row, 'id'>>(
  app: FastifyInstance,
  list: List,
  schema: z.ZodType<Item>,
  read: Read<Item>,
): void {
  const doc = documented(`The ${list}, newest first`, {
    query: pageQuery,
    response: pageSchema(schema),
  });
  app.get(`/${list}`, doc, (request, reply) => {
    const query = accepted(pageQuery, request.query);
    return sendPage(
      reply,
      (rows) => read({ ...periodOf(query), ...rows }, languageOf(request)),
      query,
    );
  });
}

function exportRoute<Item extends Pick<Row, 'id'>>(
  app: FastifyInstance,
  list: List,
  read: Read<Item>,
  columns: () => Promise<Columns<Item>>,
): void {
  const query = exportQuery.extend(csvQuery.shape);
  const doc = documented(`The ${list} as CSV`, { query, response: 'text/csv' });
  app.get(`/${list}.csv`, doc, async (request, reply) => {
    const period = periodOf(accepted(query, request.query));
    const pages = everyPage((rows) => read({ ...period, ...rows }, languageOf(request)));
    return sendCsv(reply, list, await columns(), pages);
  });
}
