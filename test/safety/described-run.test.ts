// Ready and the stop request, scan by scan, through the gate alone.
import { describe, expect, test } from 'vitest';
import { described, withOwnProgram } from './machine-kinds.js';
import { enforced } from './verdicts.js';

function readiness({ broken, isStopping, run }) {
  if (broken) return '!';
  if (isStopping) return 'taken';
  return run.isReady ? 'ready' : '-';
}
const verdicts = (machine, script: string, shown = readiness) =>
  enforced(machine, '', script, shown);

describe('a cycle', () => {
  const BLOWER = {
    name: 'blower',
    inputs: { Part: 'sensor' },
    outputs: { Blow: {}, Pump: { while: 'ready' } },
    cycle: [{ do: 'Blow', for: '1s' }, { for: '1s' }],
  };

  test('is not made ready by a press that starts nothing', () => {
    const machine = described({ ...BLOWER, start: { when: 'Part' } });
    expect(verdicts(machine, ', Start, Part, Part Start Blow')).toBe('- - - ready');
  });

  test('is no longer ready once the gate has had to start its logic over', () => {
    const script = ', Start Blow, 1000, 1000 finish, Blow, ';
    expect(verdicts(described({ ...BLOWER, again: true }), script)).toBe(
      '- ready ready ready taken -',
    );
  });

  test('that has no alarm to finish it at rest is not excused by a finish', () => {
    expect(verdicts(described(BLOWER), 'finish, Blow')).toBe('- !');
  });

  test('watches a ready button only if it has one', () => {
    const inputs = { ...BLOWER.inputs, On: 'button' };
    const isArmed = (keys) =>
      verdicts(described({ ...BLOWER, ...keys }), '', ({ run }) => run.isReadyArmed);
    expect([isArmed({}), isArmed({ inputs, ready: 'On' })]).toEqual(['false', 'true']);
  });
});

describe('a program with no cycle', () => {
  const program = (outputs, rules = []) =>
    withOwnProgram({
      name: 'old',
      inputs: { Start: 'button', Stop: 'stop', Hot: 'sensor' },
      outputs: { Motor: {}, ...outputs },
      rules,
    });
  const PUMP = { Pump: { while: 'ready' } };
  /** The rule broken, or the outputs, in brackets while the gate is stopping the logic. */
  const shown = ({ on, isStopping, broken }) => broken?.rule.en ?? (isStopping ? `(${on})` : on);

  test('is ready from a fresh press until a stop', () => {
    expect(verdicts(program(PUMP), ', Start, Stop, ')).toBe('- ready - -');
  });

  test('that misses a finish does not switch on an output that follows its motor', () => {
    const machine = program({ Fan: { while: 'Motor' } });
    expect(verdicts(machine, ', Start Motor, finish, Motor', shown)).toBe('- Motor+Fan - (-)');
  });

  test('is still held to its rules in the scan in which the gate starts it over', () => {
    const machine = program(PUMP, [{ never: 'Pump and Hot' }]);
    const missed = (last) => verdicts(machine, `, Start Motor, finish, ${last}`, shown);
    expect(missed('Motor')).toBe('- Motor+Pump Pump (Pump)');
    expect(missed('Motor Hot')).toBe('- Motor+Pump Pump never Pump and Hot');
  });
});
