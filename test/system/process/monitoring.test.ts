import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { statusSchema } from '../../../src/runtime/api/status.js';
import {
  configFile,
  eventually,
  runCutpress,
  scratch,
  startCutpress,
} from '../../support/cutpress.js';
import { descending, scansPass, wiredCutter } from '../../support/wired.js';

test('a fault over Modbus replays identically, and an altered output is reported', async () => {
  const { cutpress, set, until } = await descending({
    timers: { T37: '100ms', headTravel: '60s' },
  });
  set({ S2: true });
  await eventually(async () => expect((await cutpress.status()).fault.code).toBe('s3-stuck'));
  await until('');
  const recording = await eventually(async () => {
    const [id] = (await cutpress.call('GET', '/recordings')).body.items;
    const { code, body } = await cutpress.call('GET', `/recordings/${id}`);
    expect(code).toBe(200);
    return body;
  });

  const [file, trace] = ['fault.json', 'trace.jsonl'].map((name) => join(scratch(), name));
  writeFileSync(file, JSON.stringify(recording));
  expect(runCutpress(['replay', file, '--trace', trace])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Identical outputs in all \d+ scans, with the fault s3-stuck/),
  });
  expect(readFileSync(trace, 'utf8')).toMatch(/"signal":"Y5","value":true/);

  recording.scans.find((scan) => scan.outputs).outputs ^= 2;
  writeFileSync(file, JSON.stringify(recording));
  expect(runCutpress(['replay', file])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Different at .* recorded Y1, Y2, Lamp; replayed Y1, Lamp/),
  });
});

test('on real I/O no route switches anything, even with the token, which is never logged', async () => {
  const token = 'correct-horse-battery';
  const { file, rack } = await wiredCutter({ http: { token } });
  const cutpress = await startCutpress(['run', file, '--port', '0']);
  expect(statusSchema.strict().safeParse(await cutpress.status()).error).toBeUndefined();
  const writes = rack.writes.length;

  const { paths } = (await cutpress.call('GET', '/openapi.json')).body;
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(['/status', '/job', '/commands/stop']));
  expect(Object.keys(paths).filter((path) => /sim|start/.test(path))).toEqual([]);
  for (const path of [...Object.keys(paths), '/sim/set', '/sim/press/Start', '/commands/start']) {
    for (const method of ['POST', 'PUT']) {
      for (const body of [{ Start: true, Y1: true }, { sheetMm: 500 }]) {
        await cutpress.call(method, path, body, { authorization: `Bearer ${token}` });
      }
    }
  }
  await scansPass(cutpress);
  expect((await cutpress.status()).job).toEqual({ sheetMm: 500 });
  expect(rack.writes.length).toBe(writes);
  expect(JSON.stringify(cutpress.log)).not.toContain(token);
});

test('beyond loopback, start-up is refused without a token', () => {
  const config = configFile({ machine: 'cutter', http: { host: '0.0.0.0' } });
  expect(runCutpress(['run', config], { timeout: 20_000 })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs a token/),
  });
});
