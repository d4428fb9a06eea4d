import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verbatim } from '../../../src/model/text.js';
import { loadRecording } from '../../../src/sim/replay/recording-file.js';
import { recordingRoutes } from '../../../src/runtime/http/recording-routes.js';
import { DEVICE_FAULTS } from '../../../src/io/faults.js';
import { machineOf } from '../../../src/machines/index.js';
import { FlightRecorder, SCANS_PER_SEGMENT } from '../../../src/scan/recorder/recording.js';
import { changesIn, replay, stepsIn } from '../../../src/sim/replay/replay.js';
import { Recordings, RECORDINGS_KEPT } from '../../../src/runtime/supervisor/recordings.js';
import { WIDEST } from '../../machines/described/machines.js';
import { scratch } from '../../support/cutpress.js';
import { simulatedServer, simulatedProxy } from '../../support/machine-proxy.js';

const FIXTURES = join(import.meta.dirname, 'fixtures');

test('a recording carries its description, and the output that is the sign bit', () => {
  const { proxy, press, wait } = simulatedProxy({ machine: WIDEST, fitted: ['Heartbeat'] });
  const recorder = new FlightRecorder(proxy.config.program);
  proxy.on('segments', (segments) => recorder.add(segments));
  wait(SCANS_PER_SEGMENT * 2);
  press('Start', 1000);
  const path = join(scratch(), 'widest.json');
  writeFileSync(path, recorder.fileText('', null));
  const recording = loadRecording(path);
  expect(recording.scans.some(({ outputs }) => outputs < 0)).toBe(true);
  expect(replay(machineOf(recording.program), recording).difference).toBeNull();
  writeFileSync(path, recorder.fileText('', null).replace('"until":"X1"', '"until":"X0"'));
  expect(() => loadRecording(path)).toThrow(/program\.description\.cycle\[1\]\.until: "X0"/);
});

test('a recording has each step from the scan that switched its outputs, and an older one has none', () => {
  const { proxy, press, wait } = simulatedProxy();
  const recorder = new FlightRecorder(proxy.config.program);
  proxy.on('segments', (segments) => recorder.add(segments));
  wait(SCANS_PER_SEGMENT * 2 + 100);
  expect(stepsIn(recorder.recording('', null))).toMatchObject([{ step: 'idle' }]);
  press('Start', 20_000);
  const path = join(scratch(), 'steps.json');
  writeFileSync(path, recorder.fileText('', null));
  const recording = loadRecording(path);
  const steps = stepsIn(recording);
  expect(steps.map(({ step }) => step).join(' ')).toMatch(
    /^idle descend touch grip lift clamp cut lower eject/,
  );
  const vacuum = [...changesIn(proxy.machine, recording)].find(
    ({ signal, value }) => signal === 'Y5' && value,
  );
  expect(steps[3].ms).toBe(vacuum.ms);
  expect(stepsIn(loadRecording(join(FIXTURES, 'cutter-v2.json')))).toEqual([]);
});

test('a recording too wordy for a file loses its oldest segment, and opens', () => {
  const { program, start } = loadRecording(join(FIXTURES, 'cutter-v2.json'));
  const fault = DEVICE_FAULTS.timeout('module', verbatim('FF '.repeat(55)));
  const recorder = new FlightRecorder(program);
  for (let atMs = 0; atMs < 8 * SCANS_PER_SEGMENT; atMs += SCANS_PER_SEGMENT) {
    const scans = Array.from({ length: SCANS_PER_SEGMENT }, (_, n) => ({
      atMs: atMs + n + 1,
      sample: { ...start.sample, inputs: n % 2, fault },
    }));
    recorder.add([{ start: { ...start, atMs }, scans }]);
  }
  const path = join(scratch(), 'wordy.json');
  writeFileSync(path, recorder.fileText('', fault));
  const opened = loadRecording(path);
  expect([opened.start.atMs, opened.scans.length]).toEqual([
    SCANS_PER_SEGMENT,
    7 * SCANS_PER_SEGMENT,
  ]);
});

test('scans that the supervisor was too slow to take leave no gap in a recording', () => {
  const { proxy, press, wait } = simulatedProxy();
  const recorder = new FlightRecorder(proxy.config.program);
  proxy.on('segments', (segments) => recorder.add(segments));
  press('Start', 9000);
  wait(60_000);
  const recording = recorder.recording('', null);
  expect(recording.start.atMs).toBeGreaterThan(30_000);
  expect(replay(proxy.machine, recording).difference).toBeNull();
});

test.each(readdirSync(FIXTURES))('%s, kept from its release, still replays', (name) => {
  const recording = loadRecording(join(FIXTURES, name));
  const result = replay(machineOf(recording.program), recording);
  expect(result).toMatchObject({ difference: null, faultCode: recording.fault.code });
});

test.each([
  [(json) => json.slice(0, 500), /not a whole recording/],
  [() => '[]', /not a cutpress recording/],
  [(json) => json.replace('"version":1', '"version":6'), /version 6.*Update/],
  [(json) => json.replace('"scans":[', '"scans":["x",'), /scans\[1\].*damaged/],
])('a spoilt file is refused with its cause', (spoil, cause) => {
  const path = join(scratch(), 'spoilt.json');
  writeFileSync(path, spoil(readFileSync(join(FIXTURES, 'cutter-v1.json'), 'utf8')));
  expect(() => loadRecording(path)).toThrow(cause);
});

test('each fault is saved and served, and only the newest are kept', async () => {
  const { proxy, app, call, sim, wait } = await simulatedServer();
  const folder = scratch();
  const recordings = new Recordings(proxy, folder);
  recordingRoutes(app, proxy, recordings);
  sim.wait(SCANS_PER_SEGMENT * 2);
  for (let faults = 0; faults <= RECORDINGS_KEPT; faults++) {
    for (const type of ['inject', 'clear']) {
      sim.act({ type, fault: 'link-lost' });
      wait(10);
    }
    sim.command({ type: 'reset' });
    await recordings.close();
  }
  const { items } = (await call('GET', '/recordings')).body;
  expect([items.length, readdirSync(folder).length]).toEqual([RECORDINGS_KEPT, RECORDINGS_KEPT]);
  expect((await call('GET', `/recordings/${items[0]}`)).body.fault.code).toBe('link-lost');
  const { changes } = (await call('GET', `/recordings/${items[0]}/trace`)).body;
  expect(changes).toContainEqual({ ms: expect.any(Number), signal: 'S1', value: false });
  expect((await call('GET', '/recordings/unknown')).code).toBe(404);

  const reopened = new Recordings(proxy, folder);
  await reopened.close();
  expect(reopened.ids).toEqual(items);
});

test("a recording's trace names the signals as they were, after the description is edited", async () => {
  const machine = { name: 'stamp', cylinders: { A: { travel: '200ms' } }, cycle: 'A+ A-' };
  const folder = scratch();
  const before = simulatedProxy({ machine });
  const saved = new Recordings(before.proxy, folder);
  before.wait(SCANS_PER_SEGMENT * 2);
  before.sim.act({ type: 'stick', levels: { a1: true } });
  before.wait(100);
  await saved.close();

  const edited = { inputs: { Part: 'sensor' }, ...machine };
  const { proxy, app, call } = await simulatedServer({ machine: edited });
  const recordings = new Recordings(proxy, folder);
  recordingRoutes(app, proxy, recordings);
  await recordings.close();
  const { changes } = (await call('GET', `/recordings/${saved.ids[0]}/trace`)).body;
  const on = changes.filter(({ value }) => value).map(({ signal }) => signal);
  expect(on).toEqual(['a0', 'a1']);
});

test.each([
  ['cut short', (json) => json.slice(0, 500), /not a whole recording/],
  ['zeroed', (json) => '\0'.repeat(json.length), /not text/],
  ['whole, with a part missing', (json) => json.replace('"start"', '"stars"'), /start: /],
])('a saved recording that is %s gets a clear answer', async (_, spoil, cause) => {
  const { proxy, app, call } = await simulatedServer();
  const folder = scratch();
  const json = readFileSync(join(FIXTURES, 'cutter-v2.json'), 'utf8');
  writeFileSync(join(folder, '1-a.json'), spoil(json));
  const recordings = new Recordings(proxy, folder);
  recordingRoutes(app, proxy, recordings);
  await recordings.close();
  const { code, body } = await call('GET', '/recordings/a/trace');
  expect([code, body.error]).toEqual([422, expect.stringMatching(cause)]);
  expect(body.error).toMatch(/^This recording is damaged, and cannot be opened. 1-a.json/);
});

test('a recording that cannot be saved is a warning', async () => {
  const { proxy, sim, wait } = simulatedProxy();
  const notAFolder = join(scratch(), 'file');
  writeFileSync(notAFolder, '');
  const recordings = new Recordings(proxy, notAFolder);
  sim.act({ type: 'inject', fault: 'link-lost' });
  wait(SCANS_PER_SEGMENT * 2);
  await recordings.close();
  expect(proxy.status('en', proxy.snapshot).warnings).toMatchObject([{ code: 'recording-failed' }]);
});
