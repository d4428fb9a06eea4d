import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, scratch, startCutpress, talkTo } from '../../support/cutpress.js';
import { descending, scansPass, wiredCutter } from '../../support/wired.js';

test('outputs-off switches off our coils and no others, and fails when it cannot', async () => {
  const { rack, file, on } = await wiredCutter();
  rack.coils = Array(8).fill(true);
  expect(await talkTo(['outputs-off', file]).exited).toBe(0);
  expect([on(), rack.coils.slice(6)]).toEqual(['', [true, true]]);

  await rack.stop();
  const failed = talkTo(['outputs-off', file]);
  expect(await failed.exited).toBe(1);
  expect(failed.output).toMatch(/"rack" could not be made safe/);
});

test('outputs-off works from a file that run would refuse', async () => {
  const { rack, file, on } = await wiredCutter({ ladder: 'renamed.awl', job: { sheetMm: 9 } });
  rack.coils = Array(8).fill(true);
  expect([await talkTo(['outputs-off', file]).exited, on()]).toEqual([0, '']);
});

test('while a controller runs, a second one, io and outputs-off are all refused', async () => {
  const { file, rack, on } = await descending();
  const writes = rack.writes.length;
  for (const session of ['run', 'io', 'outputs-off'].map((name) => talkTo([name, file]))) {
    expect(await session.exited).toBe(1);
    expect(session.output).toMatch(/^Another cutpress is using coil 0 of 127\.0\.0\.1/);
  }
  expect([on(), rack.writes.length]).toEqual(['Y1 Lamp', writes]);
});

test('io shows inputs live, and pulses an output only when confirmed and allowed', async () => {
  const { file, rack, set, on } = await wiredCutter();
  const seen = [];
  rack.onWrite = () => seen.push(on());
  const io = talkTo(['io', file, '--pulse', '100ms']);
  const says = (pattern) => eventually(() => expect(io.output).toMatch(pattern));

  await says(/S3 +ON +cylinder 1 is up/);
  io.child.stdin.write('y9\ny1\n\ny1\ny\n');
  await says(/not an output[^]*Nothing was switched[^]*Y1 was pulsed/);
  set({ S3: false });
  await says(/S3 +off/);
  io.child.stdin.write('Y3\ny\n');
  await says(/Y3 was held back.*only with S3/);
  set({ Stop: true });
  await says(/Stop +ON/);
  io.child.stdin.end('Y2\ny\n');
  expect(await io.exited).toBe(0);
  expect(io.output).toMatch(/Y2 was held back: Stop pressed/);
  expect(seen.filter(Boolean)).toEqual(['Y1 Lamp']);
  expect(on()).toBe('');
});

test('Heartbeat toggles at the device while scans run, and rests afterwards', async () => {
  const { file, until, on } = await wiredCutter({}, { fitted: ['Heartbeat'] });
  const cutpress = await startCutpress(['run', file, '--port', '0']);
  for (const outputs of ['Heartbeat', '', 'Heartbeat']) await until(outputs);
  await cutpress.stop();
  expect(on()).toBe('');
});

test('systemd is told and fed until scans stop, and a lack of real-time priority is said once', async () => {
  const bin = scratch();
  const notes = join(bin, 'notes');
  writeFileSync(join(bin, 'systemd-notify'), `#!/bin/sh\necho "$1" >> "${notes}"\n`);
  chmodSync(join(bin, 'systemd-notify'), 0o755);
  const told = () => readFileSync(notes, 'utf8').trim().split('\n');

  const env = { PATH: bin, NOTIFY_SOCKET: join(bin, 'socket'), WATCHDOG_USEC: '200000' };
  const { cutpress } = await descending({}, { env });
  await eventually(() => expect(told().slice(0, 3).join()).toBe('READY=1,WATCHDOG=1,WATCHDOG=1'));
  await scansPass(cutpress);
  expect(cutpress.log.filter(({ event }) => event === 'priority')).toMatchObject([
    { level: 'warn', realTime: false },
  ]);
  process.kill(cutpress.controlPid, 'SIGSTOP');
  expect(await cutpress.exited).toBe(1);
});
