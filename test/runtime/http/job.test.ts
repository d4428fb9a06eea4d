import { expect, test } from 'vitest';
import { simulatedServer } from '../../support/machine-proxy.js';

const STAMP = {
  scan: '10ms',
  machine: {
    name: 'stamp',
    cylinders: { A: { travel: '200ms' } },
    job: { dwell: { default: '100ms', max: '10s' }, hits: { default: 1, min: 1, max: 5 } },
    cycle: ['A+', { wait: { for: 'dwell' } }, 'A-'],
  },
};

/** A stamp that has made two parts of this job. */
async function worked(job = { dwell: '200ms', hits: 2, batch: 5 }) {
  const fixture = await simulatedServer({ ...STAMP, job });
  fixture.press('Start', 2000);
  fixture.press('Start', 2000);
  const status = async () => (await fixture.call('GET', '/status')).body;
  return { ...fixture, status, patch: (body) => fixture.call('PATCH', '/job', body) };
}

test('PATCH /job changes what is given and keeps the count, and PUT begins a new one', async () => {
  const { patch, status, call, press } = await worked();
  const job = { dwell: '1.5s', hits: 2, batch: 5 };
  expect(await patch({ DWELL: '1,5 s' })).toEqual({ code: 200, body: { job, check: {} } });
  press('Start', 1500);
  expect((await status()).state).toBe('running');
  expect((await patch({ hits: 3 })).code).toBe(409);
  press('Stop');
  expect(await status()).toMatchObject({ job, batch: { size: 5, made: 2 } });
  await call('PUT', '/job', job);
  expect((await status()).batch).toEqual({ size: 5, made: 0 });
});

test('null takes a field away, and changes that come together are all kept', async () => {
  const { patch, status } = await worked();
  await Promise.all([patch({ hits: null }), patch({ batch: 9 })]);
  const { job, batch } = await status();
  expect([job, batch]).toEqual([
    { dwell: '200ms', batch: 9 },
    { size: 9, made: 2 },
  ]);
});

test('a batch that is added counts from 0', async () => {
  const { patch, status } = await worked({});
  await patch({ batch: 2 });
  expect((await status()).batch).toEqual({ size: 2, made: 0 });
});

test.each([
  [{ sheetMm: null }, /sheetMm: this is missing/],
  [{ sheetMm: 9000 }, /sheetMm: 9000 is not accepted/],
  [{ bach: 2 }, /Did you mean batch/],
  [{ tensileMpa: 900 }, /The cut needs/],
  [[], /a list is not accepted/],
])('PATCH /job refuses %j, and the job stays', async (body, words) => {
  const { call } = await simulatedServer();
  expect(await call('PATCH', '/job', body)).toEqual({
    code: 422,
    body: { error: expect.stringMatching(words) },
  });
  expect((await call('GET', '/job')).body.job).toEqual({ sheetMm: 840, thicknessMm: 3 });
});
