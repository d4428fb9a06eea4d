// What goes wrong with the computer and its link, on the bench.
import { expect, test } from 'vitest';
import { CAM, clutchings, deadTimesMs, ECCENTRIC, ready, stroking } from './press.js';

test('a stall in mid-stroke is a fault, and the held button starts nothing after it', () => {
  const b = stroking('Auto');
  b.runner.stall(290);
  expect(b.scan().fault).toBeNull();
  b.runner.stall(2000);
  expect([b.scan().fault, b.on]).toEqual(['stall', 'LampAuto']);
  expect([clutchings(b.wait(100).command('reset').wait(1000)), b.fault]).toEqual([1, null]);
});

test("a restart keeps a machine's fault and the batch's count, but not a link's fault", () => {
  const b = stroking('Auto', { ...CAM, ...ECCENTRIC, job: { strokes: 3, batch: 10 } });
  b.inject('worn-brake').until({ state: 'faulted' }).runner.restart();
  expect(b.wait(4000).status).toMatchObject({
    fault: { code: 'brake-overrun' },
    batch: { made: 3 },
    parts: 0,
  });
  b.command('reset').inject('link-lost').wait(10).clear('link-lost').runner.restart();
  expect([clutchings(b.wait(4000)), b.fault, b.plant.damage]).toEqual([1, null, 0]);
});

test('over a slow link the outputs arrive late, and the dead time counts from their arrival', () => {
  const b = ready('Auto');
  b.runner.simulator.lagMs = 40;
  b.press('AutoStart').wait(200).press('AutoStop');
  expect(deadTimesMs(b.changes)).toEqual([90, 90]);
});
