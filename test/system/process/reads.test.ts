// No read may write to the disk.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { configFile, eventually, scratch, startCutpress } from '../../support/cutpress.js';
import { crowd, routesOf } from '../../support/readers.js';

test('no GET but /backup writes to the disk, and a summary is up to date all the same', async () => {
  const data = scratch();
  const config = configFile({ machine: 'cutter', job: { sheetMm: 840 }, data });
  const cutpress = await startCutpress(['run', config, '--port', '0']);
  await cutpress.call('POST', '/sim/inject/link-lost');
  const recordings = async () => (await cutpress.call('GET', '/recordings')).body.items;
  await eventually(async () => expect(await recordings()).toHaveLength(1));
  await sleep(2000);
  const files = () =>
    readdirSync(data, { recursive: true })
      // SQLite's readers tell each other where they are in this file, which is never synced.
      .filter((name) => !name.endsWith('-shm'))
      .map((name) => [name, statSync(join(data, name)).mtimeMs]);
  const faultMs = async () => (await cutpress.call('GET', '/summary')).body.faultMs;
  const [before, faultMsBefore] = [files(), await faultMs()];

  const routes = await routesOf(cutpress.url, (await recordings())[0]);
  await crowd(
    cutpress.url,
    1,
    1000,
    routes.filter((route) => route !== '/backup'),
  );
  expect(await faultMs()).toBeGreaterThan(faultMsBefore + 900);
  expect(files()).toEqual(before);
});
