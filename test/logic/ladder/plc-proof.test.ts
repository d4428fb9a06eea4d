import { describe, expect, it, vi } from 'vitest';
import { ScanClock } from '../../../src/model/timer.js';
import { rig, subroutine, trace } from './plc-rig.js';

describe('ports', () => {
  it.each([
    ['LD I0.0;A I0.1;AN I0.2;AW> VW100, 0;TON T37, VW100', '0', ['I0.0']],
    ['LD I0.0;O I0.1;ON I0.2;OW> VW100, 0', '1', ['I0.0']],
    ['LD I0.0;AN I0.1;TON T37, VW100', '10', ['I0.0', 'I0.1', 'VW100']],
  ])('in the proof, %s reads only what can change the result', (text, inputs, expected) => {
    const { scan, field } = rig(text, { isLazy: true });
    scan(inputs);
    expect([...new Set(field.reads)]).toEqual(expected);
  });

  it.each([false, true])('show through bits, bytes and words that cover them', (isLazy) => {
    const { scan, read, field } = rig('LD V101.2;MOVB IB0, QB0;MOVW VW99, MW0;MOVW VW101, MW2', {
      isLazy,
    });
    field.word = 0x1234;
    scan('101');
    expect(['QB0', 'MW0', 'MW2'].map(read)).toEqual([5, 0x12, 0x3400]);
  });

  it.each([
    'LD I0.1;S I0.0, 1;LD I0.0',
    'LD I0.1;S I9.0, 1;LD I9.0',
    'LD I0.1;MOVW -7, VW100;LDW= VW100, -7',
    'LD I0.1;MOVB 7, VB101;LDW= VW100, 7',
  ])('keep what %s writes until the scan ends', (rungs) => {
    expect(trace(`${rungs};= Q0.0`, '00 01 00')).toBe('010');
  });
});

describe('a saved state', () => {
  const savedAfter = (text: string, inputs: string) => {
    const { plc, scan } = rig(text);
    scan(inputs);
    return plc.save();
  };

  it('leaves out a coil that every scan writes before reading', () => {
    const text = 'LD I0.0;= M0.0;LD M0.0;= Q0.0';
    expect(savedAfter(text, '1')).toEqual(savedAfter(text, '0'));
  });

  it.each([
    'LD I0.0;O M0.0;= M0.0',
    'LDB= MB0, 1;= Q0.0;LD I0.0;= M0.0',
    'LD I0.0;S M0.0, 1',
    `LD SM0.0;CALL 0;${subroutine(0, 'LD I0.0;= M0.0')}`,
    `LD SM0.0;CALL 0;LD I0.0;= M0.0;${subroutine(0, 'LD M0.0;= Q0.0')}`,
  ])('keeps M0.0 in %s', (text) => {
    expect(savedAfter(text, '1')).not.toEqual(savedAfter(text, '0'));
  });

  it('keeps a timer done after the prover has forgotten its times', () => {
    const { plc, scan } = rig('LD I0.0;TON T37, 3;TON T33, 30;LD T37;A T33;= Q0.0');
    scan('1', 0);
    scan('1', 300);
    expect(plc.timers.get('T37')).toEqual({ sinceMs: 0, presetMs: 300, done: true });
    plc.restore(JSON.parse(JSON.stringify(plc.save()).replaceAll('Ms":300', 'Ms":0')));
    expect(scan('1', 1)).toBe(1);
  });
});

it('a program that uses only timer bits never reads a time as a number', () => {
  const clock = new ScanClock();
  const elapsed = vi.spyOn(clock, 'elapsedMs');
  const { scan } = rig('LD I0.0;TON T33, 1;TOF T37, 1;LD T33;O T37;= Q0.0', { clock });
  expect([scan('1', 0), scan('1', 50), scan('0', 60), scan('0', 160)]).toEqual([1, 1, 1, 0]);
  expect(elapsed).not.toHaveBeenCalled();
});
