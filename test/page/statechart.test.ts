import { describe, expect, test } from 'vitest';
import { outlineOf } from '../../src/logic/outline.js';
import { MACHINES } from '../../src/machines/index.js';
import { diagramOf } from '../../src/page/logic/statechart/diagram.js';
import { simulatedServer } from '../support/machine-proxy.js';

const within = (state) => state.states.flatMap((inner) => [inner, ...within(inner)]);

function drawn(name, options, language = 'en') {
  const { chart, inputs, outputs } = MACHINES.find((machine) => machine.name === name);
  const isFitted = (signal) =>
    !(inputs.specs[signal] ?? outputs.specs[signal]).optional || options.includes(signal);
  const { regions, terms } = diagramOf(outlineOf(chart), { language, number: String, isFitted });
  const states = Object.fromEntries(within({ states: regions }).map((one) => [one.path, one]));
  const transitions = (path) =>
    states[path].arrows.flatMap(({ target, triggers }) =>
      triggers.map(({ priority, phrases }) => [priority, ...phrases, '→', target].join(' ').trim()),
    );
  return { states, transitions, terms: Object.fromEntries(terms) };
}

describe.each(MACHINES)('the $name', ({ chart }) => {
  test('has words for every state and guard, and for nothing else', () => {
    const paths = within(outlineOf(chart)).map(({ path }) => path);
    const raised = chart.states.events.filter((type) => type !== 'scan');
    const guards = [...Object.keys(chart.states.implementations.guards), ...raised];
    expect(Object.keys(chart.words.states).sort()).toEqual(paths.sort());
    expect(Object.keys(chart.words.guards).sort()).toEqual(guards.sort());
  });

  test('has no English left in Spanish', () => {
    const { states, guards } = chart.words;
    const texts = [
      ...Object.values(states).map(({ title }) => title),
      ...Object.values(guards).flatMap(({ yes, no }) => [yes, no]),
    ];
    expect(texts.filter(({ en, es }) => en === es && !/^(Manual|Auto)$/.test(en))).toEqual([]);
  });
});

test('a "not" around an "and" is read as an "or" of what is missing', () => {
  expect(
    drawn('press', ['ClutchEngaged', 'SecondHand']).transitions('drive.idle.readyManual'),
  ).toEqual([
    '1 Manual not allowed or clutch contactor closed → drive.idle.blocked',
    '2 every hand button held → drive.manual',
    '3 a hand on → drive.idle.oneHand',
  ]);
});

test('options that are not fitted leave no state, arrow or condition', () => {
  const { states, transitions, terms } = drawn('press', []);
  expect(Object.keys(states).join()).not.toMatch(/inch|oneHand|lastStroke|cam|arming|die/i);
  expect(transitions('drive.auto.stroking')).toEqual([
    '1 Auto not allowed → drive.coasting',
    '2 run over → drive.coasting',
  ]);
  expect(terms['stroke over']).toBe('told to finish');
  expect(drawn('press', ['TopCam']).terms['stroke over']).toBe('reaches the top');
  expect(drawn('cutter', []).states['cycle.running'].tags).toEqual([
    { name: 'Lamp', isTimer: false },
  ]);
});

test("the cutter's stop is drawn once, and keeps its priority over each step's own transition", () => {
  const { transitions } = drawn('cutter', ['SelManual'], 'es');
  expect(transitions('cycle.running')).toEqual(['1 parada, resguardo o fallo → cycle.idle']);
  expect(transitions('cycle.running.lift')).toEqual([
    '2 cabezal arriba (S3) y puede avanzar → cycle.running.clamp',
  ]);
});

test('/logic/statechart keeps its first fields, and answers for a described machine too', async () => {
  const { body } = await (await simulatedServer()).call('GET', '/logic/statechart');
  expect(within(body).find(({ name }) => name === 'cut')).toMatchObject({
    ...{ path: 'cycle.running.cut', isParallel: false, tags: ['Y3', 'Y4', 'T38..T41'], states: [] },
    targets: ['cycle.idle', 'cycle.running.lower'],
    title: { es: 'cortar' },
    timers: ['T38..T41'],
  });
  const machine = { name: 'stamp', cylinders: { A: { travel: '500ms' } }, cycle: 'A+ A-' };
  expect((await (await simulatedServer({ machine })).call('GET', '/logic/statechart')).code).toBe(
    200,
  );
});
