// The proof of jogging must fail for a gate that jogs wrongly.
import { expect, onTestFinished, test, vi } from 'vitest';
import { configFrom } from '../../src/config/load.js';
import { machineOf } from '../../src/machines/index.js';
import { JOG_RULES, SetupInterlock } from '../../src/safety/setup-interlock.js';
import { prove } from '../../src/verify/prove.js';
import { LIMITS } from '../../src/verify/search/graph.js';

const machine = {
  name: 'small',
  inputs: { Key: 'setup' },
  cylinders: { A: { travel: '100ms', out: 'none' } },
  outputs: ['Blow', 'Motor'],
  cycle: 'A+ Motor+ Motor- A-',
  rules: [{ never: 'Blow and Motor' }],
};
const { program } = configFrom({ machine });
const proof = (options = {}) => prove(machineOf(program), program, options);
const real = Object.getOwnPropertyDescriptors(SetupInterlock.prototype);
const withScan = (request, changes) => ({
  ...request,
  scan: Object.create(request.scan, changes),
});

test('the gate as it is, is proven', () => {
  expect(proof().verdict).toBe('proven');
});

test('too large a proof of jogging is no proof', () => {
  const { transitions } = proof();
  expect(
    proof({ limits: { ...LIMITS, transitions: Math.round(transitions / 2) } }).reason,
  ).toContain('in setup');
});

test.each([
  [
    'takes a held button for a press',
    'press',
    'isPressed',
    (_run, _setup, _move, { scan }) => scan.inputs.Start,
  ],
  ['takes any cylinder to have arrived', 'hold', 'hasArrived', () => true],
  [
    'goes on with the hands off',
    'hold',
    'goOn',
    function (run, setup, move, scan) {
      real.goOn.value.call(
        this,
        run,
        setup,
        move,
        withScan(
          { scan },
          { inputs: { value: Object.create(scan.inputs, { Start: { value: true } }) } },
        ).scan,
      );
    },
  ],
  [
    'goes on through a new selection',
    'selection',
    'goOn',
    function (run, setup, move, scan) {
      real.goOn.value.call(
        this,
        run,
        setup,
        move,
        withScan({ scan }, { selection: { value: undefined } }).scan,
      );
    },
  ],
  [
    'keeps its selection through a stop',
    'selection',
    'check',
    function (run, request) {
      const selected = run.setup?.selected;
      const broken = real.check.value.call(this, run, request);
      if (run.setup && selected && request.scan.selection === undefined)
        run.setup.selected = selected;
      return broken;
    },
  ],
  [
    'drops the clamp as another jog ends',
    'arrival',
    'goOn',
    function (run, setup, move, scan) {
      real.goOn.value.call(this, run, setup, move, scan);
      if (!run.running) setup.jogged &= move.sets;
    },
  ],
  [
    'asks no rule',
    'rules',
    'isPressed',
    function (...given) {
      return real.isPressed.value.apply(Object.create(this, { interlocks: { value: [] } }), given);
    },
  ],
])('a gate that %s is not proven', (_, rule, method, wrong) => {
  const spy = vi.spyOn(SetupInterlock.prototype, method).mockImplementation(wrong);
  onTestFinished(() => spy.mockRestore());
  expect(proof()).toMatchObject({
    verdict: 'not proven',
    reason: expect.stringContaining(JOG_RULES[rule]),
  });
});
