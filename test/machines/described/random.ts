// Random valid descriptions, as a user would write them.
import fc from 'fast-check';

const VALVES = ['monostable', 'bistable', 'centre-closed'];
const ENDS = [{}, {}, {}, { home: 'none' }, { out: 'none' }, { home: 'none', out: 'none' }];
const NAMES = ['A', 'B', 'Pisón', '1C'];
const DWELLS = ['0ms', '1ms', '35ms', 'dwell'];

const sometimes = (one) => fc.option(one, { freq: 2, nil: undefined });
const rarely = fc.nat(3).map((n) => n === 3);

const step = fc.record({
  moved: fc.subarray(NAMES, { maxLength: 2 }),
  output: sometimes(fc.constantFrom('Blow', 'Motor+', 'Motor-', 'Motor', 'Lamp+')),
  dwell: sometimes(fc.constantFrom(...DWELLS)),
  probes: rarely,
});
const times = fc.constantFrom(1, 2, 'rounds');
const inner = fc.record({ times, items: fc.array(step, { minLength: 1, maxLength: 2 }) });
const item = fc.oneof({ arbitrary: step, weight: 3 }, inner);
const block = fc.record({ times, items: fc.array(item, { minLength: 1, maxLength: 2 }) });

const keys = {
  cylinders: fc.array(
    fc.record({
      valve: fc.constantFrom(...VALVES),
      ends: fc.constantFrom(...ENDS),
      travelMs: fc.integer({ min: 60, max: 120 }),
    }),
    { minLength: 1, maxLength: NAMES.length },
  ),
  items: fc.array(fc.oneof({ arbitrary: step, weight: 4 }, block), { maxLength: 4 }),
  // The longest time of a job decides which of the ladder's timers counts it.
  longestDwell: fc.constantFrom('5s', '1min', '10min'),
  isTwoHand: fc.boolean(),
  holdThrough: sometimes(fc.nat()),
  hasSelector: fc.boolean(),
  again: fc.constantFrom(undefined, undefined, 'Part', true),
  homesTogether: rarely,
};

export const descriptions = fc.record(keys).map(written);

const few = (one) => fc.array(one, { minLength: 1, maxLength: 2 });
const choiceOf = (one) =>
  fc.record({
    condition: fc.constantFrom('Big', 'not Big', 'Big and Red', 'Red or Motor'),
    branches: fc.tuple(few(one), sometimes(few(one))),
  });
const choice = choiceOf(fc.oneof({ arbitrary: step, weight: 3 }, inner, choiceOf(step)));
const repeatedChoice = fc.record({ times, body: few(fc.oneof(step, choiceOf(step))) });

/** The same with choices, and perhaps a ready button, outputs that follow a condition, alarms and a key. */
export const equipped = fc
  .record({
    ...keys,
    items: fc.array(fc.oneof(step, choice, repeatedChoice), { minLength: 1, maxLength: 3 }),
    hasReady: fc.boolean(),
    hasKey: fc.boolean(),
    belt: sometimes(fc.constantFrom('not Big', 'running', 'Pump and Red', 'Blow or idle')),
    light: sometimes(fc.constantFrom('faulted', 'idle and not ready', 'Red and not Pump')),
    actions: fc.subarray(['fault', 'finish', 'warn']),
    alarmTime: fc.constantFrom('0ms', '300ms'),
  })
  .map((given) => {
    const { hasReady, hasKey, belt, light, actions, alarmTime } = given;
    const machine = written(given);
    Object.assign(machine.inputs, { Big: 'sensor', Red: 'sensor', Trip: 'sensor' });
    machine.inputs.Touch.simulated = { when: 'Probe', after: '20ms' };
    if (hasReady) [machine.inputs.On, machine.ready] = ['button', 'On'];
    if (hasKey) machine.inputs.Key = 'setup';
    if (belt) machine.outputs.Belt = { while: belt };
    if (light) machine.outputs.Light = { while: light, indicator: true };
    machine.outputs.Pump = { while: 'ready' };
    const alarmOf = (action, at) => [
      action,
      { when: ['Trip', 'Trip and Red'][at % 2], for: alarmTime, action },
    ];
    return { ...machine, alarms: Object.fromEntries(actions.toReversed().map(alarmOf)) };
  });

function written(given) {
  const names = NAMES.slice(0, given.cylinders.length);
  const [out, used, stepNames] = [new Set<string>(), new Set<string>(), []];
  const named = (keys) => ({ [stepNames[stepNames.push(`s${stepNames.length}`) - 1]]: keys });
  const move = (name) => {
    used.add(name);
    return out.delete(name) ? `${name}-` : out.add(name) && `${name}+`;
  };
  // Each branch, and each repeat with a choice in it, puts the cylinders back as it found them.
  const branchOf = (items) => {
    const before = new Set(out);
    const steps = items.flatMap(write);
    const back = names.filter((name) => before.has(name) !== out.has(name)).map(move);
    return back.length > 0 ? [...steps, named(back)] : steps;
  };
  const write = ({ times, items, body, condition, branches, moved, output, dwell, probes }) => {
    if (branches) {
      const [steps, otherwise] = branches.map((one) => one && branchOf(one));
      return [{ if: condition, steps, else: otherwise }];
    }
    if (body) return [{ repeat: times, steps: branchOf(body) }];
    if (items) return [{ repeat: times, steps: items.flatMap(write) }];
    const actions = [
      ...moved.filter((name) => names.includes(name)).map(move),
      output ?? [],
    ].flat();
    const first = named({
      do: actions,
      ...((dwell || !actions.length) && { for: dwell ?? '9ms' }),
    });
    if (!probes) return [first];
    const seenOn = named({ do: 'Probe', until: 'Touch', within: '100ms' });
    return [first, seenOn, named({ until: 'not Touch', within: '100ms' })];
  };
  const cycle = given.items.flatMap(write);
  for (const name of names) if (!used.has(name)) cycle.push(named(move(name)));
  if (out.size > 0) cycle.push(named([...out].map(move)));

  const cylinders = given.cylinders.map(({ valve, ends, travelMs }, at) => [
    names[at],
    { valve, ...ends, travel: `${travelMs}ms` },
  ]);
  const buttons = given.isTwoHand ? ['Left', 'Right'] : ['Go'];
  const holdThrough = stepNames[given.holdThrough % stepNames.length];
  return JSON.parse(
    JSON.stringify({
      name: 'random',
      inputs: {
        ...Object.fromEntries(buttons.map((button) => [button, 'button'])),
        ...(given.hasSelector && { Manual: 'manual' }),
        Part: { simulated: true },
        Touch: { simulated: 'Probe' },
      },
      cylinders: Object.fromEntries(cylinders),
      outputs: { Blow: {}, Motor: {}, Probe: {}, Lamp: { indicator: true } },
      job: {
        dwell: { default: '20ms', max: given.longestDwell },
        rounds: { default: 2, max: 9 },
      },
      start: { buttons, when: 'Part', holdThrough },
      cycle,
      again: given.again,
      home: given.homesTogether ? `(${names.join('- ')}-)` : undefined,
    }),
  );
}
