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

const plan = fc.record({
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
});

export const descriptions = plan.map(written);

function written(given) {
  const names = NAMES.slice(0, given.cylinders.length);
  const [out, used, stepNames] = [new Set<string>(), new Set<string>(), []];
  const named = (keys) => ({ [stepNames[stepNames.push(`s${stepNames.length}`) - 1]]: keys });
  const move = (name) => {
    used.add(name);
    return out.delete(name) ? `${name}-` : out.add(name) && `${name}+`;
  };
  const write = ({ times, items, moved, output, dwell, probes }) => {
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
