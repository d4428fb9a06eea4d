import { expect, test } from 'vitest';
import { simulatedProxy, CUTTER } from '../../support/machine-proxy.js';

const story = (events) => events.map((event) => event.cycle?.outcome ?? event.reason ?? event.type);

test('each disc is a cycle whose steps add up to its duration', () => {
  const { events, press } = simulatedProxy({ ...CUTTER, plant: { sheets: 2 } });
  press('Start', 40_000);
  expect(story(events)).toEqual(['started', 'done', 'done', 'stack empty']);
  const { stepsMs, durationMs } = events[2].cycle;
  expect(stepsMs).toMatchObject({ eject: 1000, touch: 300, grip: 2000, cut: 3500 });
  expect(Object.values(stepsMs).reduce((sum, ms) => sum + ms)).toBe(durationMs);
});

test('a stop spoils the part in work, but not one that has been counted', () => {
  const { events, press, sim, wait } = simulatedProxy();
  press('Start', 4000);
  press('Stop', 4000);
  press('Start');
  sim.until(() => sim.controller.memory.production.progress.parts === 1, 20_000);
  wait(200);
  press('Stop');
  expect(story(events).join()).toBe('started,stopped,Stop pressed,started,done,Stop pressed');
});

test('a fault names its step, and a start refused during it says why', () => {
  const { events, press, sim } = simulatedProxy();
  sim.act({ type: 'stick', levels: { S2: false } });
  press('Start', 7000);
  press('Start');
  sim.command({ type: 'reset' });
  expect(story(events)).toEqual(['started', 'fault', 'fault', 'refused', 'reset']);
  expect(events[1]).toMatchObject({ fault: { code: 's2-timeout' }, step: 'descend' });
  expect(events[3].waitingFor).toEqual(['fault reset']);
});
