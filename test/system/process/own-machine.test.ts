import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { STAMP } from '../../machines/described/machines.js';
import {
  configFile,
  eventually,
  runCutpress,
  scratch,
  startCutpress,
  talkTo,
  warningsOf,
} from '../../support/cutpress.js';
import { wiredRack } from '../../support/wired.js';

const FIRST = {
  name: 'troquel-ñ',
  cylinders: { A: { travel: '60ms' } },
  job: { mode: 2 },
  cycle: [{ repeat: 'mode', steps: [{ out: 'A+' }, { duration: 'A-' }] }],
};
const EDITED = {
  name: FIRST.name,
  cylinders: { Ram: { travel: '60ms', home: 'Up' } },
  cycle: [{ out: 'Ram+' }, { hold: { for: '20ms' } }, { back: 'Ram-' }],
};

test('editing a description loses no cycle, fault or recording', async () => {
  const data = scratch();
  const start = (machine, job) =>
    startCutpress(['run', configFile({ machine, job }), '--data', data, '--port', '0']);
  const pressUntil = async (cutpress, wanted) => {
    await eventually(async () => expect((await cutpress.status()).waitingFor).toEqual(['Start']));
    await cutpress.call('POST', '/sim/press/Start');
    await eventually(async () => expect(await cutpress.status()).toMatchObject(wanted));
  };

  const first = await start(FIRST, { mode: 3 });
  await pressUntil(first, { parts: 1 });
  await first.call('POST', '/sim/stick', { a1: false });
  await pressUntil(first, { fault: { code: 'A-late' } });
  await first.stop();

  const edited = await start(EDITED, {});
  expect((await edited.status()).fault.code).toBe('earlier-fault');
  await edited.call('POST', '/commands/reset');
  await pressUntil(edited, { parts: 1 });
  const text = async (path) => (await fetch(edited.url + path)).text();
  const rows = await eventually(async () => {
    const lines = (await text('/cycles.csv')).trimEnd().split('\r\n');
    expect(lines).toHaveLength(4);
    const [headings, ...cells] = lines.map((line) => line.split(','));
    return cells.map((row) => Object.fromEntries(headings.map((one, at) => [one, row[at]])));
  });
  const TIME = expect.stringMatching(/^\d+$/);
  expect(rows).toMatchObject([
    { outcome: 'done', mode: 'auto', 'job.mode': '', holdMs: TIME, 'step.durationMs': '' },
    { outcome: 'fault' },
    { outcome: 'done', mode: 'auto', 'job.mode': '3', holdMs: '', 'step.durationMs': TIME },
  ]);
  expect(await text('/metrics')).toMatch(
    /^cutpress_lifetime_parts_total\{machine="troquel-ñ".* 2$/m,
  );

  const { items } = (await edited.call('GET', '/faults')).body;
  expect(items).toMatchObject([{ code: 'A-late', cause: expect.stringContaining('a1 never') }]);
  const recording = join(data, 'saved.json');
  writeFileSync(recording, await text(`/recordings/${items[0].recording}`));
  expect(runCutpress(['replay', recording])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('A-late'),
  });
});

test('demo enters the least job that a description allows', async () => {
  const machine = { ...EDITED, job: { t: { min: '30ms' } }, cycle: ['Ram+', { for: 't' }, 'Ram-'] };
  const demo = await startCutpress(['demo', configFile({ machine }), '--port', '0']);
  await eventually(async () => expect((await demo.status()).parts).toBeGreaterThan(0));
  expect((await demo.status()).job).toEqual({ t: '30ms' });
});

test("io pulses a described machine's coil, unless its rule forbids that", async () => {
  const machine = { ...STAMP, rules: [{ start: 'B+', onlyIf: 'a1' }] };
  const { file, rack, on } = await wiredRack({ machine });
  const seen = [];
  rack.onWrite = () => seen.push(on());
  const io = talkTo(['io', file, '--pulse', '50ms']);
  await eventually(() => expect(io.output).toMatch(/a0 +off +A is home/));
  io.child.stdin.end('ya\ny\nYB\ny\n');
  expect(await io.exited).toBe(0);
  expect(io.output).toMatch(/YA was pulsed[^]*YB was held back.*B\+ starts only if a1/);
  expect(seen.filter(Boolean)).toEqual(['YA']);
});

test('a demo follows its program too and keeps the records asked for, but run follows nothing', async () => {
  const ladder = join(scratch(), 'own.awl');
  const program = (output) => writeFileSync(ladder, `Network 1\nLD I0.0\nAN I0.1\n= ${output}\n`);
  program('Q0.0');
  const path = configFile({ machine: { name: 'own', outputs: ['M', 'N'], count: 'M' }, ladder });
  const demo = await startCutpress(['demo', path, '--data', scratch(), '--port', '0']);
  const run = await startCutpress(['run', path, '--port', '0']);
  const revisionOf = async (cutpress) => (await cutpress.call('GET', '/machine')).body.revision;
  const before = await Promise.all([demo, run].map(revisionOf));
  await eventually(async () => expect((await demo.status()).parts).toBeGreaterThan(0));

  program('Q0.9');
  await eventually(async () =>
    expect((await warningsOf(demo))['file-mistakes']).toContain('own.awl:4'),
  );
  program('Q0.1');
  await eventually(async () => expect(await revisionOf(demo)).not.toBe(before[0]));
  expect((await demo.call('GET', '/cycles')).body.items).not.toEqual([]);
  expect([await revisionOf(run), await warningsOf(run)]).toEqual([
    before[1],
    expect.not.objectContaining({ 'file-mistakes': expect.anything() }),
  ]);
  expect(await demo.stop()).toBe(0);
});
