// Setting up, scan by scan, through the gate alone.
import { expect, test } from 'vitest';
import { described, MIXER, RIVETER, withOwnProgram } from './machine-kinds.js';
import { enforced } from './verdicts.js';

const withKey = (machine) => ({ ...machine, inputs: { ...machine.inputs, Key: 'setup' } });
const CLAMP = withKey({ name: 'clamp', cylinders: { A: { travel: '400ms' } }, cycle: 'A+ A-' });

const outputsOn = ({ on }) => on;
const JOGGING = ', >A+, , Start';

test('the run shows a jog, and each turn of the key, which starts the logic over only once', () => {
  const shown = ({ run: { step, ended }, restartsLogic }) =>
    `[${[step, ended, restartsLogic && 'restart'].filter(Boolean).join(', ')}]`;
  expect(enforced(described(CLAMP), 'Key a0', `${JOGGING}, , -Key, -Key`, shown)).toBe(
    '[idle, setup key, restart] [idle] [idle] [setup jog] [idle, jogged] [idle, setup key] [idle]',
  );
});

test.each([
  ['stays out once its sensor shows it', '', 'YA'],
  ['goes back if that sensor is in doubt', '?a1', '-'],
  ['or if its other sensor is', '?a0', '-'],
])('when the hands come off, a cylinder %s', (_, doubt, last) => {
  const script = `a0, a0 >A+, a0, a0 Start, Start a1 ${doubt}, a1 ${doubt}`;
  expect(enforced(described(CLAMP), 'Key', script, outputsOn)).toBe(`- - - YA YA ${last}`);
});

test('a stroke is timed only until its sensor has been seen off', () => {
  const isTimed = ({ run }) => run.setup.stroke.sinceMs !== null;
  expect(enforced(described(CLAMP), 'Key a1', `${JOGGING}, Start -a1`, isTimed)).toBe(
    'false false false true false',
  );
});

test('a program with two start buttons jogs for as long as either is held', () => {
  const machine = withKey({ ...MIXER, inputs: { ...MIXER.inputs, Pedal: 'button' } });
  const script = ', >Stir, , Pedal, Pedal, ';
  expect(enforced(withOwnProgram(machine), 'Key', script, outputsOn)).toBe('- - - Stir Stir -');
});

test("with the key off, the runtime still drives a program's conditional outputs", () => {
  const outputs = { Motor: {}, Pump: { while: 'ready' } };
  const machine = withOwnProgram(withKey({ ...MIXER, outputs, rules: [], count: undefined }));
  expect(enforced(machine, '', ', Start, Stop', outputsOn)).toBe('- Pump -');
});

test('the proof is told when only the gate has kept the hands on, as it is with no key', () => {
  const why = ({ runInterlock }) =>
    runInterlock.whyUnproven({ isStopping: true, ended: 'hands off' });
  expect(why(described(withKey(RIVETER)))).toContain('holdThrough');
  expect(why(withOwnProgram(withKey(MIXER)))).toBeNull();
});
