import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import {
  CLI,
  configFile,
  eventually,
  isAlive,
  runCutpress,
  scratch,
  startCutpress,
  talkTo,
} from '../support/cutpress.js';

test('the demo starts by itself, and Ctrl-C leaves it safe with no process behind', async () => {
  const demo = await startCutpress(['demo', '--port', '0'], { command: [CLI] });
  expect(demo.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  await eventually(async () => expect((await demo.status()).state).toBe('running'));

  process.kill(-demo.child.pid, 'SIGINT');
  expect(await demo.exited).toBe(0);
  expect(isAlive(demo.controlPid)).toBe(false);
  await eventually(() => expect(demo.log.at(-1).msg).toBe('Outputs are safe.'));
  expect(demo.log.at(-2)).toMatchObject({ event: 'stopped' });
});

test('--simulate runs a wired configuration without its devices, and waits for Start', async () => {
  const config = new URL('../../config/cutter-modbus-tcp.yaml', import.meta.url).pathname;
  const run = await startCutpress([
    'run',
    config,
    '--simulate',
    '--port',
    '0',
    '--data',
    scratch(),
  ]);
  expect(await run.status()).toMatchObject({
    state: 'idle',
    fault: null,
    sim: { operator: false },
  });
  expect(await run.stop()).toBe(0);
});

test('demo runs a wired file that has no job, on none of its addresses', async () => {
  const gpio = readFileSync('config/cutter-gpio.yaml', 'utf8');
  const path = join(scratch(), 'mine.yaml');
  const shop = 'http: { host: shop-pi.invalid, protectReads: true }';
  writeFileSync(path, gpio.replace(/^job:.*/m, '').replace(/^http:.*/m, shop));
  const demo = await startCutpress(['demo', path, '--port', '0']);
  await eventually(async () => expect((await demo.status()).outputs.Y1).toBe(true));
  expect((await demo.status()).inputs).not.toHaveProperty('GuardOpen');
  expect(readdirSync(dirname(path))).toEqual(['mine.yaml']);
});

test('a port in use gets a plain message', async () => {
  const { port } = new URL((await startCutpress(['demo', '--port', '0'])).url);
  const second = runCutpress(['demo', '--port', port]);
  expect(second.status).toBe(1);
  expect(second.stderr).toMatch(new RegExp(`^Port ${port} is already in use\\..*--port\\.\\n$`));
});

test('run refuses a bad file with its line', () => {
  const { status, stderr } = runCutpress(['run', configFile({ machine: 'cutter', scan: 2 })]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/config\.yaml:3.*scan/);
});

test.each([[['demo', 'lathe']], [['demo', '--port', '99999']], [['rum']], [['check']]])(
  'bad arguments exit 2 without a stack trace: %j',
  (args) => {
    const { status, stderr } = runCutpress(args);
    expect(status).toBe(2);
    expect(stderr).toMatch(/\w/);
    expect(stderr).not.toMatch(/^\s+at /m);
  },
);

test("every command's help has an example of it", async () => {
  const examplesOf = async (...words) => {
    const asked = talkTo([...words, '--help']);
    await asked.exited;
    const [, listed = ''] = asked.output.split('Commands:');
    const names = (listed.match(/(?<=^ {2})[a-z-]+/gm) ?? []).filter(
      (name) => !['help', 'cutpress'].includes(name),
    );
    const below = await Promise.all(names.map((name) => examplesOf(...words, name)));
    const command = ['cutpress', ...words].join(' ');
    return [[command, asked.output.includes(`Example:\n  ${command} `)], ...below.flat()];
  };
  const all = await examplesOf();
  expect(all).toContainEqual(['cutpress ladder svg', true]);
  expect(all.filter(([, hasExample]) => !hasExample)).toEqual([]);
});
