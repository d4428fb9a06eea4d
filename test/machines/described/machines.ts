export const STAMP = {
  name: 'stamp',
  cylinders: { A: { travel: '500ms' }, B: { travel: '300ms' } },
  cycle: 'A+ B+ (A- B-)',
};

/** It uses nearly every key. */
export const BENDER = {
  name: 'bender',
  title: { en: 'Bracket bender', es: 'Dobladora de soportes' },
  inputs: {
    Left: 'button',
    Right: 'button',
    Stop: 'stop',
    GuardOpen: 'stop',
    Part: { kind: 'sensor', about: 'a blank is in place', simulated: true },
    Pressure: { kind: 'sensor', simulated: 'b1' },
  },
  cylinders: {
    A: { about: 'clamp', valve: 'bistable', coils: ['Y1', 'Y2'], travel: '400ms' },
    B: { about: 'punch', coil: 'Y3', home: 'b0', out: 'b1', travel: '800ms', limit: '2s' },
  },
  outputs: { Blow: { about: 'air blast' } },
  job: {
    dwell: { default: '1s', min: '100ms', max: '5s' },
    hits: { default: 2, min: 1, max: 20 },
  },
  start: { buttons: ['Left', 'Right'], when: 'Part', holdThrough: 'bend' },
  cycle: [
    { clamp: 'A+' },
    {
      repeat: 'hits',
      steps: [
        { bend: { do: 'B+', until: 'Pressure', within: '2s' } },
        { hold: { for: 'dwell' } },
        { lift: 'B-' },
      ],
    },
    { eject: { do: ['A-', 'Blow'], for: '300ms' } },
  ],
  home: 'B- A-',
  rules: [{ never: 'Blow and Y3' }, { start: 'B+', onlyIf: 'a1' }],
};

const numbered = (stem, count) => Array.from({ length: count }, (_, at) => `${stem}${at + 1}`);

/** Thirty of each. The last inputs start and stop it, and each step has an output of its own. */
export const WIDEST = {
  name: 'widest',
  inputs: {
    ...Object.fromEntries(numbered('X', 28).map((name, at) => [name, { simulated: `Y${at + 1}` }])),
    Start: 'button',
    Stop: 'stop',
  },
  outputs: numbered('Y', 30),
  cycle: numbered('Y', 30).map((name, at) =>
    at < 28 ? { do: name, until: `X${at + 1}`, within: '1s' } : { do: name, for: '100ms' },
  ),
};

/** Ten cylinders on every kind of valve, and a hundred steps: a fifth timed, and forty repeated. */
export function largeMachine(travel = '100ms') {
  const names = [...'ABCDEFGHIJ'];
  const valves = ['monostable', 'bistable', 'centre-closed'];
  const round = (at) =>
    [...names, ...names.toReversed()].map((name, step) => {
      const move = `${name}${step < names.length ? '+' : '-'}`;
      return { [`s${at}_${step}`]: { do: move, ...(step % 5 === 0 && { for: 'dwell' }) } };
    });
  return {
    name: 'large',
    inputs: { Left: 'button', Right: 'button', Manual: 'manual', Part: { simulated: true } },
    cylinders: Object.fromEntries(
      names.map((name, at) => [name, { valve: valves[at % 3], travel }]),
    ),
    job: { dwell: { default: '150ms' }, rounds: { default: 2, max: 20 } },
    start: { buttons: ['Left', 'Right'], when: 'Part' },
    cycle: [
      ...round(0),
      { repeat: 'rounds', steps: [...round(1), ...round(2)] },
      ...round(3),
      ...round(4),
    ],
    again: 'Part',
    rules: [{ start: 'B+', onlyIf: 'a1' }, { never: 'YJ and not YA' }],
  };
}

/** It has outputs that follow conditions, and no ready button. */
export const UNREADY = {
  name: 'powered',
  inputs: { Jam: 'sensor' },
  cylinders: { A: { travel: '500ms' } },
  outputs: {
    Pump: { while: 'ready' },
    Belt: { while: 'not Jam' },
    Green: { indicator: true, while: 'running' },
    Yellow: { indicator: true, while: 'idle and not ready' },
    Red: { indicator: true, while: 'faulted' },
  },
  cycle: 'A+ A-',
};

export const POWERED = { ...UNREADY, inputs: { PumpOn: 'button', Jam: 'sensor' }, ready: 'PumpOn' };

/** A line with one of each: a number, a counter, a numeric output and both kinds of axis. */
export const LINE = {
  name: 'line',
  inputs: {
    Pressure: {
      ...{ kind: 'number', unit: 'bar', hysteresis: 2 },
      simulated: { from: 0, to: 230, rates: { Load: 400, 'not Load': -800 } },
    },
    Fed: { kind: 'counter', unit: 'mm', simulated: { rates: { Feed: 200 } } },
  },
  outputs: { Feed: {}, Load: {}, Speed: { unit: 'Hz' } },
  axes: { Roll: { speed: '200 mm/s' }, Gauge: { speed: '200 mm/s', min: '0 mm', max: '600 mm' } },
  job: {
    length: { default: '80 mm', min: '50 mm', max: '3000 mm' },
    depth: { default: '20 mm', max: '900 mm' },
    target: { default: '80 bar', max: '220 bar' },
  },
  cycle: [
    { gauge: { move: 'Gauge', to: 'depth' } },
    {
      fast: {
        ...{ zero: 'Fed', set: { Speed: 50 }, do: 'Feed' },
        ...{ until: 'Fed >= length - 20 mm', within: '30s' },
      },
    },
    { creep: { set: { Speed: 5 }, do: 'Feed', until: 'Fed >= length', within: '5s' } },
    { press: { do: 'Load', until: 'Pressure >= target', within: '10s' } },
    { index: { move: 'Roll', by: '40 mm' } },
  ],
};
