import { describe, expect, test } from 'vitest';
import { atRest, CAM, clutchings, ECCENTRIC, press, ready, stroking } from './press.js';

const LONG_SCAN = { scanMs: 10, debounceMs: 0 };

describe.each([
  ['with', ['TopCam']],
  ['without', []],
])('%s TopCam', (_, fitted) => {
  test.each([1, 2, 3, 4, 5, 60])('a run of %i min makes 20 washers a minute', (minutes) => {
    const job = { runTime: minutes * 60_000 };
    const b = stroking('Auto', { fitted, job, ...(minutes > 1 && LONG_SCAN) });
    atRest(b, job.runTime + 3000);
    expect(b.status).toMatchObject({
      parts: 20 * minutes,
      partsEstimated: fitted.length === 0,
      lastStop: 'time up',
      fault: null,
    });
    expect(b.plant).toMatchObject({ washers: 20 * minutes, damage: 0 });
    if (fitted.length > 0) expect(b.plant.fromTopDegrees).toBeLessThan(5);
  });

  test('each run makes its number of strokes', () => {
    const b = atRest(stroking('Auto', { fitted, job: { strokes: 2 } }));
    expect(b.status).toMatchObject({ parts: 2, lastStop: 'strokes done' });
    atRest(b.set({ AutoStart: false }).wait(60).press('AutoStart'));
    expect([b.status.parts, b.plant.washers]).toEqual([4, 4]);
  });

  test('a batch carries on over runs, ends the last one, and then begins again', () => {
    const b = atRest(ready('Auto', { fitted, job: { strokes: 2, batch: 3 } }).press('AutoStart'));
    expect(b.status.batch).toEqual({ size: 3, made: 2 });
    atRest(b.press('AutoStart'));
    expect(b.status).toMatchObject({ parts: 3, lastStop: 'batch done' });
    expect(b.plant.washers).toBe(3);
    expect(atRest(b.press('AutoStart')).status.batch).toEqual({ size: 3, made: 2 });
  });

  test('finish completes the stroke, and does not carry into the next run', () => {
    const b = stroking('Auto', { fitted }).wait(3500).command('finish').wait(2000);
    expect(b.status).toMatchObject({ state: 'running', finishing: true });
    expect(atRest(b).status).toMatchObject({ parts: 2, lastStop: 'finish command' });
    expect(b.plant.fromTopDegrees).toBeLessThan(15);
    b.set({ AutoStart: false }).wait(60).press('AutoStart').wait(4000);
    expect(b.status).toMatchObject({ state: 'running', finishing: false });
  });

  test('the time starts afresh after AutoStop', () => {
    const b = ready('Auto', { fitted, job: { runTime: 6000 } }).press('AutoStart');
    b.wait(5000).press('AutoStop').press('AutoStart').wait(5000);
    expect(b.status.state).toBe('running');
  });
});

describe.each([
  ['washer', {}],
  ['215 rpm', ECCENTRIC],
])('with TopCam the %s press stops at the top', (_, model) => {
  test.each([
    ['time up', { runTime: 6000 }, {}],
    ['time up', { runTime: 7130 }, {}],
    ['strokes done', { strokes: 1 }, {}],
    ['batch done', { strokes: 9, batch: 2 }, {}],
    ['strip empty', { strokes: 9 }, { stripM: 0.04 }],
    ['finish command', { strokes: 9 }, {}],
    ['stroke done', { strokes: 9 }, {}],
  ])('on %s, with the job %j', (lastStop, job, stock) => {
    const b = stroking(lastStop === 'stroke done' ? 'Manual' : 'Auto', {
      ...model,
      plant: { ...model.plant, ...stock },
      fitted: ['TopCam', 'StripPresent', 'ClutchEngaged'],
      job,
    });
    if (lastStop === 'finish command') b.wait(400).command('finish');
    atRest(b).wait(1500);
    expect(b.status).toMatchObject({ lastStop, fault: null, inputs: { TopCam: true } });
    expect(b.status.parts).toBe(b.plant.washers);
    expect(b.plant.fromTopDegrees).toBeLessThan(10);
  });
});

test('a job with a time and strokes ends at whichever comes first', () => {
  const run = (strokes: number) =>
    atRest(stroking('Auto', { ...CAM, job: { runTime: 6000, strokes } })).status;
  expect(run(1)).toMatchObject({ parts: 1, lastStop: 'strokes done' });
  expect(run(5)).toMatchObject({ parts: 2, lastStop: 'time up' });
});

test('Auto needs a run length, and a job that arrives under a held button starts nothing', () => {
  const b = ready('Auto', { job: null }).set({ AutoStart: true }).wait(200);
  expect(b.status.waitingFor).toEqual(['run length']);
  expect(clutchings(b.job({ strokes: 1 }).wait(200))).toBe(0);
});

test('a job is not taken while running', () => {
  const b = stroking('Auto', { job: { strokes: 2 } }).job({ strokes: 1 });
  expect(atRest(b).status.parts).toBe(2);
});

describe('StripPresent', () => {
  const noStrip = { fitted: ['StripPresent'], plant: { stripM: 0 } };

  test('is needed in Auto, but not in Manual', () => {
    const b = ready('Auto', noStrip).press('AutoStart');
    expect([clutchings(b), b.status.waitingFor]).toEqual([0, ['strip']]);
    expect(stroking('Manual', noStrip).wait(500).on).toContain('Clutch');
  });

  test('ends the run at once with no cam', () => {
    const b = stroking('Auto', { fitted: ['StripPresent'] }).stick({ StripPresent: false });
    expect(b.scan().status).toMatchObject({ step: 'coasting', lastStop: 'strip empty' });
  });

  test('ends the run at the top with a cam, even if it comes back', () => {
    const b = stroking('Auto', { fitted: ['StripPresent', 'TopCam'] }).wait(500);
    b.stick({ StripPresent: false }).scan().unstick('StripPresent');
    expect(atRest(b).status).toMatchObject({ parts: 1, lastStop: 'strip empty' });
  });
});

describe('the simulated operator', () => {
  const attended = () =>
    press({ fitted: ['TopCam', 'StripPresent'], job: { strokes: 2 }, plant: { stripM: 0.02 } })
      .act({ type: 'operator', on: true })
      .until({ Clutch: true }, 10_000);

  test('switches on, starts, feeds strip and starts again', () => {
    const b = attended().until({ parts: 1 });
    expect(b.status.lastStop).toBe('strip empty');
    expect(clutchings(b.until({ parts: 4 }))).toBe(3);
  });

  test('leaves alone a press that a person stopped', () => {
    expect(clutchings(attended().press('AutoStop').wait(5000))).toBe(1);
  });
});
