import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import {
  configFile,
  eventually,
  ROOT,
  runCutpress,
  startCutpress,
} from '../../support/cutpress.js';

test('verify passes, fails on a changed ladder, and its output is a scenario that shows why', () => {
  const config = configFile({ machine: 'cutter', ladder: 'mine.awl' });
  const [ladder, scenario] = ['mine.awl', 'found.yaml'].map((name) => join(dirname(config), name));
  const shipped = readFileSync(join(ROOT, 'ladder/cutter.awl'), 'utf8');

  writeFileSync(ladder, shipped.replace(/(TON\s+T37,\s*)\+?3/, '$1+5'));
  const failed = runCutpress(['verify', config, '--scenario', scenario]);
  expect(failed).toMatchObject({ status: 1, stdout: readFileSync(scenario, 'utf8') });
  expect(failed.stdout).toMatch(/^# Failed/);
  expect(runCutpress(['simulate', scenario]).status).toBe(1);

  writeFileSync(ladder, shipped);
  expect(runCutpress(['simulate', scenario]).status).toBe(0);
  expect(runCutpress(['verify', config])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^Proven over \d+ states and \d+ transitions[^]*\nAssumed:\n {2}this conf/,
    ),
  });
});

const STARTER = readFileSync(join(ROOT, 'ladder/cutter-starter.awl'), 'utf8');
const HELD_START = STARTER.replace('LD     M1.1', 'LD     SM0.0');

function withLadder(source) {
  const config = configFile({ machine: 'cutter', logic: 'ladder', ladder: 'mine.awl' });
  writeFileSync(join(dirname(config), 'mine.awl'), source);
  return config;
}

test.each([
  ['a proven', STARTER, /^\S+mine.awl is proven to keep the rules/m],
  ['a failing', HELD_START, /^Warning: \S+ fails its proof[^]*network 2 \(Start\)[^]*To mend it/m],
  [
    'an unproven',
    STARTER.replace('AN     I0.3', 'AN I0.3\nAW<> VW8099, +1'),
    /^Warning: \S+ is not proven.*reads across the end of VW8100/m,
  ],
])('check gives the verdict on %s ladder, and still finds the file valid', (_, source, verdict) => {
  const { status, stdout } = runCutpress(['check', withLadder(source)]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(verdict)]);
});

test.each([
  ['until it is proven', STARTER, []],
  [
    'for good if it fails',
    HELD_START,
    [{ code: 'ladder-unproven', message: expect.stringMatching(/fails its proof/) }],
  ],
])("a user's ladder scans at once, with a warning %s", async (_, source, warnings) => {
  const cutpress = await startCutpress(['run', withLadder(source), '--port', '0']);
  expect(cutpress.log.map(({ event }) => event).slice(0, 2)).toEqual(['warning', 'ready']);
  expect(cutpress.log[0].msg).toMatch(/not proven yet/);
  await eventually(async () => expect((await cutpress.status()).warnings).toEqual(warnings));
});
