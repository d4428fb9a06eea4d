import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { configFile, eventually, scratch, startCutpress, talkTo } from '../../support/cutpress.js';
import { scansPass, wiredRack } from '../../support/wired.js';

const shows = (cutpress, status) =>
  eventually(async () => expect(await cutpress.status()).toMatchObject(status));

/** A press in Auto with its clutch on, and AutoStart still held. */
async function stroking(config, fitted) {
  const wired = await wiredRack(
    { machine: 'press', timers: { T37: '100ms' }, ...config },
    { fitted },
  );
  wired.set({ Power: true, SelAuto: true, ...(fitted.includes('TopCam') && { TopCam: true }) });
  const args = ['run', wired.file, '--port', '0'];
  const cutpress = await startCutpress(args);
  await shows(cutpress, { waitingFor: ['AutoStart'] });
  wired.set({ AutoStart: true });
  await eventually(() => expect(wired.on()).toMatch(/Clutch/));
  return { ...wired, args, cutpress };
}

test('freezing both processes for 2 s in mid-stroke ends with the clutch off and a fault', async () => {
  const { cutpress, rack, on } = await stroking({ job: { runTime: '1min' } }, ['Heartbeat']);
  process.kill(-cutpress.child.pid, 'SIGSTOP');
  await sleep(2000);
  const written = [];
  rack.onWrite = () => written.push(on());
  process.kill(-cutpress.child.pid, 'SIGCONT');

  await shows(cutpress, { fault: { code: 'stall' }, step: 'idle' });
  await eventually(async () =>
    expect((await cutpress.call('POST', '/commands/reset')).code).toBe(200),
  );
  await scansPass(cutpress);
  expect(on()).toMatch(/^Brake LampAuto/);
  // One write may have been on its way when the freeze came.
  expect(written.slice(1).join()).not.toMatch(/Clutch/);
});

test('Heartbeat edges that a slow device takes too late are a fault', async () => {
  const { cutpress, rack, on } = await stroking({ job: { runTime: '1min' } }, ['Heartbeat']);
  rack.lateMs = 600;
  await shows(cutpress, { fault: { code: 'heartbeat-late' } });
  rack.lateMs = 0;
  await eventually(() => expect(on()).toMatch(/^Brake/));
});

test('brake-overrun and a batch at 3 of 10 are both there after kill -9 and a restart', async () => {
  const config = { settings: { strokesPerMinute: 60 }, job: { strokes: 3, batch: 10 } };
  const { cutpress, set, args, on, file } = await stroking(config, ['TopCam']);
  for (let parts = 1; parts <= 3; parts++) {
    await sleep(150);
    set({ TopCam: false });
    await sleep(800);
    set({ TopCam: true });
  }
  await shows(cutpress, { step: 'idle', parts: 3 });
  set({ TopCam: false, AutoStart: false });
  const kept = { fault: { code: 'brake-overrun' }, batch: { size: 10, made: 3 } };
  await shows(cutpress, kept);
  // The fault shows a moment before the disk has it.
  const state = join(dirname(file), 'cutpress-data/config/press-state.json');
  await eventually(() => expect(readFileSync(state, 'utf8')).toContain('brake-overrun'));
  process.kill(-cutpress.child.pid, 'SIGKILL');
  await cutpress.exited;

  const again = await startCutpress(args);
  expect(await again.status()).toMatchObject({ ...kept, warnings: [] });
  await scansPass(again, 100);
  set({ AutoStart: true });
  await scansPass(again, 50);
  expect(on()).toBe('Brake LampAuto');
  expect((await again.call('POST', '/commands/reset')).body).toMatchObject({
    ...kept,
    fault: null,
  });
});

test('a second controller on the same store is refused, by whatever path', async () => {
  const [data, link] = [scratch(), join(scratch(), 'link')];
  symlinkSync(data, link);
  const run = (folder) => [
    'run',
    configFile({ machine: 'cutter' }),
    '--port',
    '0',
    '--data',
    folder,
  ];
  await startCutpress(run(data));
  const second = talkTo(run(link));
  expect(await second.exited).toBe(1);
  expect(second.output).toMatch(/^Another cutpress is using .*cutter-simulated\.db.*--data/);
});
