// What backup.test.ts shares with its long form in test/release.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import Database from 'better-sqlite3';
import { expect } from 'vitest';
import {
  CLI,
  eventually,
  runCutpress,
  scratch,
  startCutpress,
  warningsOf,
} from '../../support/cutpress.js';
import { FAST_PRESS } from '../../support/kills.js';
import { countOf, query, usedStore } from '../../support/stores.js';

const run = promisify(execFile);

/** A press's configuration in a new folder, with its data in `data` beside it. */
export function workshop(keys = {}) {
  const folder = scratch();
  const [config, data] = [join(folder, 'press.yaml'), join(folder, 'data')];
  writeFileSync(config, JSON.stringify({ ...FAST_PRESS, data: 'data', ...keys }));
  const store = join(data, 'press-simulated.db');
  const start = (options?) => startCutpress(['run', config, '--port', '0'], options);
  return { folder, config, data, store, start };
}

export function succeeds(...args) {
  const { status, stdout, stderr } = runCutpress(args);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

export const storeIdOf = (store) =>
  query(store, "SELECT json FROM keyValues WHERE key = 'storeId'")[0].json;

function hashOf(store, select) {
  const [db, hash] = [new Database(store, { readonly: true }), createHash('sha1')];
  for (const row of db.prepare(select).raw().iterate()) hash.update(row.join());
  db.close();
  return hash.digest('hex');
}

/** Backs up a working press by command and over HTTP, kills it, and restores each backup. */
export async function restoresBackupTakenAtFullRate({ days, cyclesADay }) {
  const shop = workshop({ retention: { cycles: 3_000_000 } });
  usedStore(shop.store, { days, cyclesADay });
  const cutpress = await shop.start();
  await cutpress.call('PUT', '/recipes/Arandela', { runTime: '2min' });
  await cutpress.call('POST', '/logbook', { task: 'belts', action: 'adjusted' });
  await cutpress.call('POST', '/sim/operator/on');
  await eventually(async () => expect((await cutpress.status()).parts).toBeGreaterThan(5));

  const [typed, fetched] = [join(scratch(), 'typed.tar.gz'), join(scratch(), 'fetched.tar.gz')];
  await run(process.execPath, [CLI, 'backup', shop.config, typed]);
  const { parts } = await cutpress.status();
  const response = await fetch(`${cutpress.url}/backup`);
  writeFileSync(fetched, Buffer.from(await response.arrayBuffer()));
  expect(await cutpress.status()).toMatchObject({ state: 'running', fault: null, warnings: [] });
  expect((await cutpress.call('GET', '/faults')).body.items[0].id).toBe(days);

  await sleep(1500);
  process.kill(-cutpress.child.pid, 'SIGKILL');
  await cutpress.exited;
  expect(statSync(`${shop.store}-wal`).size).toBeGreaterThan(0);
  for (const [number, file] of [typed, fetched].entries()) {
    succeeds('restore', file, shop.config);
    const old = join(shop.data, 'before-restore-1/press-simulated.db');
    const count = countOf(shop.store, 'cycles');
    expect(count).toBeGreaterThanOrEqual(days * cyclesADay + number * parts);
    expect(countOf(old, 'cycles')).toBeGreaterThan(count);
    const cycles = `SELECT * FROM cycles WHERE id <= ${count}`;
    for (const select of [
      cycles,
      ...['faults', 'recipes', 'logbook'].map((one) => `SELECT * FROM ${one}`),
    ])
      expect(hashOf(shop.store, select), select).toBe(hashOf(old, select));
    expect(storeIdOf(shop.store)).not.toBe(storeIdOf(old));
  }

  const again = await shop.start();
  expect(Object.keys(await warningsOf(again))).toEqual(['job-lost']);
  await again.call('POST', '/sim/operator/on');
  await sleep(2500);
  expect(await again.status()).toMatchObject({ state: 'idle', parts: 0, job: null });
  await again.call('PUT', '/job', { runTime: '1min' });
  await eventually(async () => expect((await again.status()).parts).toBeGreaterThan(0));
  await again.stop();
  expect(await warningsOf(await shop.start())).toEqual({});
}
