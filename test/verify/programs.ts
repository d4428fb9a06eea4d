// Programs as users might write them: a shipped one, with rungs added and a contact changed.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { shippedLadder } from '../../src/config/ladder.js';
import { configFrom } from '../../src/config/load.js';
import { machineOf } from '../../src/machines/index.js';
import { cutter } from '../../src/machines/cutter/index.js';
import { press } from '../../src/machines/press/index.js';
import { mutantsOf, programWith } from './mutants.js';

export const shipped = (name) => readFileSync(`ladder/${name}.awl`, 'utf8');

/** Adds networks, each given as statements between semicolons, above the one of this number. */
export function withRungs(source, above, ...rungs) {
  const networks = rungs.map((rung, at) => `Network ${90 + at}\n${rung.replaceAll('; ', '\n')}\n`);
  return source.replace(new RegExp(`^(?=Network ${above}\\b)`, 'm'), networks.join(''));
}

const OPS = ['=', '=', '<>', '<', '<=', '>', '>='];

const LAST = 80;

/** A described machine's export, or its own program, with room for rungs after the last network. */
function described(config, bits, effects) {
  const { program } = configFrom(config);
  const machine = machineOf(program);
  const { source } = program.ladder ?? shippedLadder(machine);
  const end = `Network ${LAST}\nLD SM0.0\n= M20.7\n`;
  return {
    ...{ machine, bits, effects, program, above: [2, LAST, LAST], lives: ['0.0', '0.1'] },
    source: source.replace(/(END_ORGANIZATION_BLOCK\s*)?$/, `${end}$1`),
    word: (random) => [program.ladder ? 'VW400' : 'VW8100', random.between(1, 400)],
  };
}

const WELDER = {
  name: 'welder',
  inputs: { Left: 'button', Right: 'button', Manual: 'manual' },
  cylinders: { A: { travel: '300ms' } },
  outputs: ['Weld', 'Blow'],
  job: { time: { default: '200ms', max: '400ms' } },
  start: { buttons: ['Left', 'Right'], holdThrough: 'down' },
  cycle: [{ down: 'A+' }, { do: 'Weld', for: 'time' }, 'A-', { for: '600ms' }],
  rules: [{ never: 'Weld and Blow' }, { start: 'Weld', onlyIf: 'a1' }],
};
const PECKER = {
  name: 'pecker',
  cylinders: { A: { valve: 'bistable', travel: '300ms' }, B: { travel: '200ms', out: 'none' } },
  job: { time: { default: '200ms', max: '400ms' } },
  cycle: ['A+', { repeat: 2, steps: 'B+ B-' }, { for: 'time' }, 'A-'],
  again: true,
  rules: [{ never: 'YB and not a1' }],
};
const MIXER = { machine: parse(readFileSync('config/machines/mixer.yaml', 'utf8')).machine };

/** For each base: where rungs may go, bits worth reading, job words, and what a rung may do. */
const BASES = {
  cutter: {
    machine: cutter,
    options: [[], [], ['SelManual', 'Shredder'], ['GuardOpen', 'BladeMotor', 'Centring']],
    above: [1, 10, 16, 35],
    bits: ['M0.0', 'M0.3', 'M0.7', 'Q0.5', 'I0.0', 'I0.1', 'I0.2', 'M31.0', 'M31.1', 'M31.2'],
    lives: ['0.0', '0.2', '0.3', '0.5'],
    word: (random) => ['VW8100', random.between(3001, 8399)],
    effects: ['A M2.2; S M0.0, 1', 'R M2.5, 1', 'R M0.0, 10', 'A M0.1; R M0.1, 1; S M0.2, 1'],
  },
  'cutter-starter': {
    machine: cutter,
    options: [[]],
    above: [1, 2, 4, 12],
    bits: ['M0.0', 'M0.5', 'M0.7', 'Q0.5', 'I0.0', 'I0.1', 'I0.4', 'M31.0', 'M31.1'],
    lives: ['0.0', '0.1', '0.4', '0.5'],
    word: (random) => ['VW8100', random.between(3001, 8399)],
    effects: ['A M1.0; S M0.0, 1', 'R M1.1, 1', 'R M0.0, 8', 'A M0.2; R M0.2, 1; S M0.4, 1'],
  },
  press: {
    machine: press,
    options: [[], ['TopCam']],
    above: [1, 8, 18, 26],
    bits: ['M0.1', 'M0.2', 'Q0.1', 'I0.4', 'I0.6', 'M31.1', 'M31.2'],
    lives: ['0.0', '0.1', '0.2'],
    word: (random) => [random.pick(['VW8100', 'VW8102', 'VW8104']), random.between(30, 60)],
    effects: [
      'A M2.2; S M0.0, 1',
      'R M2.5, 2',
      'A M0.1; R M0.1, 1; S M0.2, 1',
      'A M0.0; R M0.0, 1',
    ],
  },
  welder: described(
    { machine: WELDER },
    ['M0.0', 'M0.1', 'M0.3', 'Q0.0', 'Q0.1', 'I0.1', 'I0.3', 'M31.0'],
    [
      'A Q0.1; = Q0.2',
      'A M0.3; R M0.3, 1; R V0.0, 1',
      'A M0.0; R M0.0, 1; S M0.1, 1',
      'A Q0.0; S Q0.1, 1',
    ],
  ),
  pecker: described(
    { machine: PECKER },
    ['M0.0', 'M0.1', 'M0.3', 'Q0.0', 'Q0.2', 'I0.0', 'M31.0', 'M31.1'],
    ['S Q0.2, 1', 'A M0.3; R M0.3, 1; S M0.4, 1', 'A Q0.2; R Q0.0, 1; S Q0.1, 1', 'R Q0.2, 1'],
  ),
  mixer: described(
    { ...MIXER, ladder: 'config/machines/mixer.awl' },
    ['Q0.0', 'Q0.1', 'Q0.2', 'I0.0', 'I0.2', 'M31.0'],
    ['A Q0.0; S Q0.1, 1', 'R Q0.2, 1', 'S Q0.2, 1'],
  ),
};

/** Each gives networks, the last of which leaves a condition on the stack. */
export const CONDITIONS = {
  job(random, { word }) {
    const [address, value] = word(random);
    return random.pick([
      [`LDW${random.pick(OPS)} ${address}, +${value}`],
      [`LDW>= ${address}, +${value}; AW<= ${address}, +${value + 1}`],
      [`LD V8101.${random.between(0, 7)}; AB= VB8100, ${value >> 8}`],
      ['LD M31.2; AW= VW8100, +0; AW= VW8104, +0'],
    ]);
  },
  copy(random, { word, bits }) {
    const [address, value] = word(random);
    const copy = `LD ${random.pick(['SM0.0', 'SM0.1', ...bits])}; MOVW ${address}, VW200`;
    const against = random.pick([address, address, `+${value}`]);
    return [copy, `LDW> VW200, +0; AW${random.pick(OPS)} VW200, ${against}`];
  },
  preset: (random, { word, bits }) => [
    `LD ${random.pick(['SM0.0', ...bits])}; TON T96, ${word(random)[0]}`,
    `LD T96${random.pick(['', '; ED'])}`,
  ],
  live(random, { lives }) {
    const bit = random.pick(lives);
    const lagging = `LD V802${bit}; AN Q${bit}`;
    return [`${lagging}; A M11.0; = M11.1`, `${lagging}; = M11.0`, 'LD M11.1'];
  },
  counter(random, { bits, word }) {
    const [pulse, other] = [random.pick(bits), random.pick(['SM0.1', 'SM0.1', ...bits])];
    const preset = random.pick(['+2', '+9', '+30', word(random)[0]]);
    return random.pick([
      [`LD ${pulse}; LD ${other}; CTU C0, ${preset}`, 'LD C0'],
      [`LD ${pulse}; LD C0; CTU C0, ${preset}`, 'LD C0'],
      [`LD ${pulse}; LD ${other}; CTD C0, ${preset}`, 'LD C0'],
      [`LD ${pulse}; LD ${other}; LD SM0.1; CTUD C0, ${preset}`, 'LD C0'],
      [`LD ${pulse}; EU; INCW VW300`, `LDW${random.pick(OPS)} VW300, ${preset}`],
      [`LD ${pulse}; EU; INCB VB300`, `LDB${random.pick(OPS)} VB300, 12`],
    ]);
  },
  /** Anything on anything, as no one would write it. */
  tangle(random, { bits, word }) {
    const bit = () => random.pick([...bits, 'M20.0', 'M20.1', 'T60', 'T97', 'T61', 'T5', 'C0']);
    const value = () =>
      random.pick(['VW0', 'VW2', 'C0', 'T60', '+0', '+2', '+12', word(random)[0]]);
    const contact = () =>
      random.pick([
        ...['A', 'AN', 'O'].map((kind) => `${kind} ${bit()}`),
        `AW${random.pick(OPS)} ${value()}, ${value()}`,
        `LDN ${bit()}; ${random.pick(['ALD', 'OLD'])}`,
        random.pick(['EU', 'ED', 'NOT']),
      ]);
    const output = () =>
      random.pick([
        ...['= M20.0', '= M20.1', 'S M20.0, 2', 'R M20.1, 1', 'R T60, 2', 'R C0, 1', 'INCW VW0'],
        ...[`TON T60, ${value()}`, 'TON T97, VW2', 'TOF T61, +3', 'TONR T5, +4'],
        ...[`MOVW ${value()}, VW0`, `MOVW ${value()}, VW2`, `LD ${bit()}; CTU C0, ${value()}`],
      ]);
    const rungs = Array.from(
      { length: random.between(2, 5) },
      () => `LD ${bit()}; ${contact()}; ${output()}`,
    );
    return [...rungs, `LD ${bit()}; ${contact()}; A ${bit()}`];
  },
  /** A write of 0 starts a running timer over, and a fine timer has counted on by the next scan. */
  written(random, { bits }) {
    const [timer, box, ticks] = random.pick([
      ['T96', 'TON', 300],
      ['T96', 'TON', 2],
      ['T97', 'TON', 30],
      ['T97', 'TOF', 30],
      ['T60', 'TON', 3],
      ['T1', 'TONR', 30],
    ]);
    const preset = `+${random.between(1, 2 * ticks)}`;
    const test = random.pick([
      `LD ${timer}`,
      `LDW${random.pick(OPS)} ${timer}, +${random.between(1, ticks)}`,
    ]);
    const when = random.pick([
      'SM0.0',
      'SM0.0',
      `${random.pick(bits)}; EU`,
      random.pick(bits),
      'M11.0',
    ]);
    const write = random.pick([
      `MOVW +0, ${timer}`,
      `MOVW +0, ${timer}`,
      `MOVW +1, ${timer}`,
      `R ${timer}, 1`,
    ]);
    return [
      `LD ${random.pick(['SM0.0', ...bits])}; ${box} ${timer}, ${preset}`,
      `${test}; = M11.0`,
      `LD ${when}; ${write}`,
      'LD M11.0',
    ];
  },
  edge: (random, { bits }) => [`LD ${random.pick(bits)}; ${random.pick(['EU', 'ED'])}`],
  timer(random, { bits }) {
    const [bit, ticks] = [random.pick(bits), random.between(1, 40)];
    return random.pick([
      [`LD ${bit}; TON T60, +${ticks}`, 'LD T60'],
      [`LD ${bit}; TOF T60, +${ticks}`, 'LD T60; ED'],
      [`LD ${bit}; TONR T5, +${ticks}`, 'LD T5'],
      [`LD ${bit}; TON T60, +50`, `LDW${random.pick(OPS)} T60, +${ticks}`],
      // Whether one timer can run out before another depends on their presets, and on late scans.
      [
        `LD ${bit}; TON T60, +${ticks}; TON T61, +${ticks + random.between(-2, 2) || 1}`.replace(
          '+-',
          '+',
        ),
        'LD T60; EU; A T61',
      ],
      [
        `LD ${bit}; TON T60, +${ticks}; TON T61, +${ticks + random.between(1, 9)}`,
        'LD T61; AN T60',
      ],
      [`LD ${random.pick(['SM0.4', 'SM0.5'])}; A ${bit}`],
    ]);
  },
};

export const BASE_SHARES = [
  ['cutter', 4],
  ['cutter-starter', 4],
  ['press', 1],
  ['welder', 2],
  ['pecker', 2],
  ['mixer', 2],
];

export function randomProgram(
  random,
  { kinds = Object.keys(CONDITIONS), shares = BASE_SHARES } = {},
) {
  const name = random.weighted(shares);
  const base = BASES[name];
  let source = base.source ?? shipped(name);
  if (random.chance(0.15)) source = random.pick(mutantsOf(source)).source;
  if (name === 'press' && random.chance(0.5)) {
    const [timer, least] = random.pick([
      ['T33', 4],
      ['T34', 4],
      ['T37', 29],
    ]);
    source = source.replace(
      new RegExp(`(TON +${timer}, )\\+\\d+`),
      `$1+${least + random.between(0, 8)}`,
    );
  }

  const rungs = CONDITIONS[random.pick(kinds)](random, base);
  const condition = rungs.pop();
  const effect = random.pick([...base.effects, base.effects[0], '= Q5.0']);
  rungs.push(
    ...(random.chance(0.4)
      ? [`${condition}; S M10.0, 1`, `LD M10.0; ${effect}; R M10.0, 1`]
      : [`${condition}; ${effect}`]),
  );
  const logic =
    !['cutter-starter', 'mixer'].includes(name) && random.chance(0.4) ? 'both' : 'ladder';
  const program = base.program
    ? { ...base.program, logic }
    : programWith(base.machine, random.pick(base.options), logic);
  const above = random.pick(base.above);
  const title = `${name}, ${program.logic}, above ${above}: ${rungs.join(' | ')}`;
  return { machine: base.machine, program, source: withRungs(source, above, ...rungs), title };
}
