import { describe, expect, test } from 'vitest';
import { check } from '../../../src/cli/check/command.js';
import { file, printedBy } from '../../config/files.js';
import { simulatedServer } from '../../support/machine-proxy.js';

const WASHER = { machine: 'press', job: { runTime: '1min' } };
const ECCENTRIC = { ...WASHER, settings: { model: 'eccentric' } };
/** 9398 kgf through 6.35 mm: inside the eccentric press's force and thickness limits. */
const HEAVY = { perimeterMm: 74, thicknessMm: 6.35, shearKgfMm2: 20 };

const checked = (config) => printedBy(() => check(file(JSON.stringify(config))));

test("check gives the washer's force beside the limit", () => {
  const { status, text } = checked(WASHER);
  expect(status).toBe(0);
  expect(text).toMatch(/cutting force +1658\.76 kgf/);
  expect(text).toMatch(/force limit +2000 kgf/);
});

describe.each([
  ['too much force', WASHER, { thicknessMm: 1.5 }, '488.14 kgf over the limit of 2000 kgf'],
  ['thick stock', WASHER, { thicknessMm: 4, shearKgfMm2: 2 }, '1 mm over the limit of 3 mm'],
  ['a heavy run', ECCENTRIC, { ...HEAVY, strokes: 2 }, '1.14 % over the limit of 10 %'],
  [
    'a heavy stroke on a slowed flywheel',
    { ...WASHER, settings: { model: 'eccentric', strokesPerMinute: 150 } },
    { ...HEAVY, strokes: 1 },
    'over the limit of 20 %',
  ],
  ['a time and a count', WASHER, { runTime: '1min', strokes: 5 }, 'not both'],
  ['a hole as big as the washer', WASHER, { innerMm: 14, thicknessMm: 0.5 }, 'must be smaller'],
])('a job with %s', (_, config, job, reason) => {
  test('fails check, which says why', () => {
    expect(checked({ ...config, job })).toEqual({
      status: 1,
      text: expect.stringContaining(reason),
    });
  });

  test('is refused by PUT /job, and the old job stays', async () => {
    const { call } = await simulatedServer(config);
    const { job: before } = (await call('GET', '/status')).body;
    const { code, body } = await call('PUT', '/job', job);
    expect(code).toBe(422);
    expect(JSON.stringify(body)).toContain(reason);
    expect((await call('GET', '/status')).body.job).toEqual(before);
  });
});

test('a load too heavy for a run is accepted as a single stroke', async () => {
  const job = { ...HEAVY, strokes: 1 };
  expect(checked({ ...ECCENTRIC, job }).status).toBe(0);
  const { call } = await simulatedServer(ECCENTRIC);
  expect((await call('PUT', '/job', job)).code).toBe(200);
  expect((await call('GET', '/status')).body.job).toMatchObject(job);
});
