import { join } from 'node:path';
import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { openRecords } from '../../src/runtime/records/records.js';
import { Store } from '../../src/runtime/records/store.js';
import { scratch } from './cutpress.js';

/** A store in this thread, so that no build is needed. Data is copied, as between threads. */
export function localClient(file) {
  const store = new Store(file);
  return {
    ask: async (question) => structuredClone(store.answer(structuredClone(question))),
    close: async () => store.close(),
  };
}

/** `await records.flush()` commits what has happened so far. */
export async function simulatedRecords(
  proxy,
  file = join(scratch(), 'test.db'),
  client = localClient(file),
) {
  const records = await openRecords(proxy, file, pino({ enabled: false }), client);
  onTestFinished(() => records.close());
  return records;
}

export function cycleAt(time, cycle = {}, scrapKg = 1.231) {
  const usual = { outcome: 'done', durationMs: 9000, mode: 'auto', job: { sheetMm: 840 } };
  return { type: 'cycle', time, scrapKg, cycle: { ...usual, stepsMs: { cut: 9000 }, ...cycle } };
}
