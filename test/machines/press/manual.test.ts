import { describe, expect, test } from 'vitest';
import { atRest, CAM, clutchings, ECCENTRIC, ready, stroking } from './press.js';

test('with no cam and no job the clutch is on for as long as the button is held', () => {
  const b = stroking('Manual', { job: null }).wait(9000).set({ ManualClutch: false }).scan();
  expect(b.status).toMatchObject({ step: 'coasting', parts: 3, lastStop: 'button released' });
});

test('with no cam, jogs add up to a stroke', () => {
  const b = ready('Manual');
  for (let jog = 0; jog < 6; jog++) b.press('ManualClutch', 550);
  expect([b.status.parts, b.plant.washers]).toEqual([1, 1]);
});

test('with no cam, finish ends a held stroke where the top should be', () => {
  const b = atRest(stroking('Manual').wait(500).command('finish'));
  expect(b.status).toMatchObject({ parts: 1, lastStop: 'finish command' });
  expect(clutchings(b)).toBe(1);
});

test.each([
  ['washer', {}],
  ['215 rpm', ECCENTRIC],
])('with TopCam the %s press gives one stroke for each press, however long', (_, model) => {
  const b = stroking('Manual', { ...CAM, ...model }).wait(10_000);
  expect([b.status.parts, b.plant.strokes]).toEqual([1, 1]);
  b.set({ ManualClutch: false }).wait(60).press('ManualClutch', 7000);
  expect([b.status.parts, b.plant.strokes, b.fault]).toEqual([2, 2, null]);
});

test('with TopCam a stroke let go halfway goes on to the top at the next press', () => {
  const b = ready('Manual', CAM).press('ManualClutch', 1000).wait(2000);
  expect(b.status).toMatchObject({ parts: 0, lastStop: 'button released' });
  b.press('ManualClutch', 6000);
  expect(b.status).toMatchObject({ parts: 1, lastStop: 'stroke done' });
});

test('a held button that flickers gives no second stroke', () => {
  const b = atRest(stroking('Manual', CAM)).set({ ManualClutch: false }).wait(4);
  expect(clutchings(b.set({ ManualClutch: true }).wait(500))).toBe(1);
});

describe.each([
  ['ManualClutch', 'SecondHand'],
  ['SecondHand', 'ManualClutch'],
])('with two hands, %s first', (first, second) => {
  const twoHanded = () => ready('Manual', { fitted: ['SecondHand'] });
  const apart = (ms: number) =>
    twoHanded()
      .set({ [first]: true })
      .wait(ms)
      .set({ [second]: true })
      .wait(200);

  test.each([
    [0, 1],
    [496, 1],
    [502, 0],
  ])('the other %i ms later gives %i strokes', (ms, strokes) => {
    expect(clutchings(apart(ms))).toBe(strokes);
  });

  test('tying it down gives no stroke', () => {
    const b = twoHanded();
    expect(b.status.waitingFor).toEqual(['both hands']);
    b.set({ [first]: true })
      .wait(1000)
      .press(second)
      .press(second);
    b.set({ [first]: false })
      .scan()
      .set({ [first]: true })
      .press(second);
    expect([clutchings(b), b.status.waitingFor]).toEqual([0, ['green released']]);
  });

  test('letting it go stops at once, and both must be released before the next stroke', () => {
    const b = apart(0)
      .set({ [first]: false })
      .scan();
    expect(b.status).toMatchObject({ step: 'coasting', lastStop: 'button released' });
    expect(clutchings(b.wait(100).press(first))).toBe(1);
    b.set({ [second]: false })
      .wait(60)
      .set({ [second]: true });
    expect(clutchings(b.press(first))).toBe(2);
  });
});
