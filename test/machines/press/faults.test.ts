import { describe, expect, test } from 'vitest';
import { atRest, CAM, clutchings, ECCENTRIC, GREEN, MODES, ready, stroking } from './press.js';

const WATCHED = { fitted: ['TopCam', 'ClutchEngaged', 'FaultLamp'], job: { strokes: 1 } };

const turnOffAndOn = (b: ReturnType<typeof ready>) =>
  b.set({ SelAuto: false }).wait(60).set({ SelAuto: true }).wait(60);

describe.each([
  ['washer', {}],
  ['215 rpm', ECCENTRIC],
])('on the %s press', (_, model) => {
  test.each([
    ['worn-brake', 'brake-overrun', /brake/],
    ['thick-stock', 'no-cam-edge', /stock thickness/],
    ['slipping-clutch', 'no-cam-edge', /grease/],
    ['stuck-cam', 'no-cam-edge', /cam switch/],
    ['welded-contactor', 'clutch-welded', /Replace the contactor/],
    ['dead-contactor', 'clutch-dead', /coil/],
  ])('%s latches %s, which blocks strokes until acknowledged', (fault, code, remedy) => {
    const b = ready('Auto', { ...WATCHED, ...model })
      .inject(fault)
      .press('AutoStart');
    b.until({ state: 'faulted' }, 10_000).wait(1000).press('AutoStart');
    expect([b.fault, b.on, clutchings(b)]).toEqual([code, 'Brake FaultLamp LampAuto', 1]);
    expect(b.status.fault?.remedy.en).toMatch(remedy);
    expect(b.status.waitingFor).toEqual(['fault reset']);

    b.clear(fault).wait(1000).press('AutoStop').press('AutoStart');
    expect([b.fault, clutchings(b)]).toEqual([code, 1]);
    expect(turnOffAndOn(b).on).toBe('Brake LampAuto');
    expect(clutchings(b.press('AutoStart'))).toBe(2);
  });
});

test('a welded contactor cannot be acknowledged while it is closed', () => {
  const b = stroking('Auto', WATCHED).inject('welded-contactor').until({ state: 'faulted' });
  expect(turnOffAndOn(b).command('reset').fault).toBe('clutch-welded');
  expect(b.clear('welded-contactor').wait(500).command('reset').fault).toBeNull();
});

test.each([
  [true, 'clutch-welded'],
  [false, 'clutch-dead'],
])('ClutchEngaged wrongly %s is let pass for 200 ms, then is %s', (ClutchEngaged, code) => {
  const b = (ClutchEngaged ? ready : stroking)('Auto', { fitted: ['ClutchEngaged'] }).wait(100);
  expect(b.stick({ ClutchEngaged }).wait(200).fault).toBeNull();
  expect(b.wait(10).fault).toBe(code);
});

test('a cam that never changes is a fault before a whole stroke', () => {
  const b = stroking('Auto', CAM).inject('stuck-cam').wait(1900);
  expect(b.fault).toBeNull();
  expect(b.wait(10).status).toMatchObject({ fault: { code: 'no-cam-edge' }, lastStop: 'fault' });
});

test('a cam edge with the clutch long off is unexpected motion', () => {
  const b = ready('Manual', CAM).press('ManualClutch', 1000).wait(1000);
  expect(b.stick({ TopCam: true }).wait(40).fault).toBe('unexpected-motion');
});

test('coasting onto or over the cam after a red button is no fault, wherever it is pressed', () => {
  const b = ready('Auto', { ...CAM, ...ECCENTRIC });
  for (let ms = 0; ms < 280; ms += 7) atRest(b.press('AutoStart').wait(ms).press('AutoStop'));
  expect([b.fault, clutchings(b)]).toEqual([null, 40]);
});

test.each(MODES)('both selector contacts in %s are a fault in that scan', (mode) => {
  const b = stroking(mode).set({ SelManual: true, SelAuto: true }).scan();
  expect(b.status).toMatchObject({ step: 'coasting', fault: { code: 'selector-both' } });
  expect(b.command('reset').set({ SelManual: false }).wait(100).fault).toBe('selector-both');
  expect(turnOffAndOn(b).wait(200).status.state).toBe('idle');
});

test('the first fault is kept', () => {
  const b = stroking('Auto', WATCHED).inject('dead-contactor').until({ state: 'faulted' });
  expect(b.set({ SelManual: true }).wait(100).fault).toBe('clutch-dead');
});

test('a selector that was already Off acknowledges nothing', () => {
  const b = ready('Auto', CAM).set({ SelAuto: false }).wait(50).stick({ TopCam: false });
  expect(b.wait(500).fault).toBe('unexpected-motion');
  expect(turnOffAndOn(b.set({ SelAuto: true }).wait(60)).fault).toBeNull();
});

test.each(MODES)('in %s a quick second press does not hide a welded contactor', (mode) => {
  const b = stroking(mode, WATCHED).wait(200).inject('welded-contactor');
  b.set({ [GREEN[mode]]: false })
    .command('stop')
    .wait(80)
    .press(GREEN[mode], 500);
  expect([clutchings(b), b.fault]).toEqual([1, 'clutch-welded']);
});
