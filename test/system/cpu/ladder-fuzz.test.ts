import fc from 'fast-check';
import { expect, it } from 'vitest';
import { UserError } from '../../../src/model/errors.js';
import { parseAddress } from '../../../src/logic/ladder/address.js';
import { Abort } from '../../../src/logic/ladder/cpu.js';
import { drawLadder } from '../../../src/logic/ladder/drawing/svg.js';
import { parseLadder } from '../../../src/logic/ladder/parse.js';
import { slice } from '../../../src/verify/plc/slice.js';
import { parse, rig } from '../../logic/ladder/plc-rig.js';
import { bit, contact, oneOf, program } from '../../logic/ladder/random.js';

const SEEDED = { seed: 200, numRuns: 300 };

function expectRunsOrIsRefused(text: string) {
  try {
    parse(text);
  } catch (error) {
    expect(error).toBeInstanceOf(UserError);
    for (const problem of (error as Error).message.split('\n')) {
      expect(problem).toMatch(/^x\.awl:[1-9]\d*: .{10,400}$/);
    }
    return;
  }
  expect(drawLadder(parse(text))).toContain('</svg>');
  try {
    expect([0, 1]).toContain(rig(text).scan('111'));
  } catch (error) {
    expect(error).toBeInstanceOf(Abort);
  }
}

it('any text is read or refused with a line', () => {
  fc.assert(fc.property(fc.string({ unit: 'binary' }), expectRunsOrIsRefused), SEEDED);
});

it('a damaged program runs or is refused with a line', () => {
  const junk = oneOf(
    '|;| |,|.|9|-|#|//|=|W|99999999999999999999|;LPP;|;CALL 0;|constructor|:|"|\'|;JMP 0;|;SCRE;|;NEXT;|;VAR;|;AENO;|;END_VAR;|__proto__',
  );
  const damaged = fc.tuple(program, fc.nat(), fc.nat(6), junk).map(([text, at, cut, insert]) => {
    const start = at % text.length;
    return text.slice(0, start) + insert + text.slice(start + cut);
  });
  fc.assert(fc.property(damaged, expectRunsOrIsRefused), { ...SEEDED, numRuns: 1000 });
});

it.each([' ', '9', 'A', ',', '_', '\r', '// a ', '"', ':', '1 '])(
  'a huge run of %j does not hang',
  (unit) => {
    for (const start of [
      'LD ',
      '// I0.0',
      'Network ',
      'END_',
      'SUBROUTINE_BLOCK ',
      'VW0 1',
      'MOVR 1',
      'VAR;a:',
      'CALL a',
    ]) {
      expectRunsOrIsRefused(`${start}${unit.repeat(100_000)}!`);
    }
  },
);

it('a damaged symbol table is read or refused with a line', () => {
  const table = 'Symbol;Address;Comment\nStart;I0.0;"green; ""big"" one"\nMotor;Q0.0;\nWait;50;';
  const junk = oneOf('|\n|\t|,|;|"|I0.9|Start|\uFEFF|__proto__');
  const property = fc.property(fc.nat(table.length), fc.nat(6), junk, (at, cut, insert) => {
    const files = [
      { file: 'x.awl', source: 'LD Start\n= Motor\nTON T37, Wait' },
      { file: 'x.csv', source: table.slice(0, at) + insert + table.slice(at + cut) },
    ];
    try {
      expect(parseLadder(files).blocks).toHaveLength(1);
    } catch (error) {
      expect(error).toBeInstanceOf(UserError);
      expect(error.message).toMatch(/^x\.(awl|csv):[1-9]/);
    }
  });
  fc.assert(property, SEEDED);
});

it('a PLC restored from JSON before each scan behaves as one that ran on', () => {
  const scans = fc.array(fc.tuple(fc.nat(7), fc.nat(200)), { minLength: 8, maxLength: 20 });
  const property = fc.property(program, scans, (text, steps) => {
    const [steady, restored] = [rig(text), rig(text)];
    let nowMs = 0;
    for (const [levels, waitMs] of steps) {
      nowMs += waitMs;
      restored.scan((7 - levels).toString(2), nowMs + 1000);
      restored.plc.restore(JSON.parse(JSON.stringify(steady.plc.save())));
      const [expected, actual] = [steady, restored].map(({ scan, read, plc }) => {
        scan(levels.toString(2).padStart(3, '0'), nowMs);
        return [['MB0', 'QB0', 'VW0', 'C0', 'VD8'].map(read), plc.save()];
      });
      expect(actual).toEqual(expected);
    }
  });
  fc.assert(property, SEEDED);
});

it('the part of a program that the proof keeps, read as it reads it, drives its output as the whole does', () => {
  const coil = oneOf('= M0.0|= M5.0|= M5.1|= Q0.0|S Q0.0, 1|INCW VW0|CALL SBR0');
  const branched = fc
    .tuple(bit, bit, oneOf('ALD|OLD'), contact, coil, contact, coil, contact, coil)
    .map(([a, b, join, ...rest]) => {
      const [first, second, third] = [0, 2, 4].map((at) => rest.slice(at, at + 2).join(';'));
      return `Network;LD ${a};LDN ${b};${join};LPS;${first};LRD;${second};LPP;${third}`;
    });
  const programs = fc.tuple(fc.array(branched, { minLength: 1, maxLength: 2 }), program);
  const scans = fc.array(fc.tuple(fc.nat(7), fc.nat(200)), { minLength: 20, maxLength: 30 });
  const property = fc.property(programs, scans, ([first, rest], steps) => {
    const text = [...first, rest].join(';');
    const rigs = [rig(text), rig(slice(parse(text), [parseAddress('Q0.0')]), { isLazy: true })];
    let nowMs = 0;
    for (const [levels, waitMs] of steps) {
      nowMs += waitMs;
      const [whole, part] = rigs.map(({ scan }) =>
        scan(levels.toString(2).padStart(3, '0'), nowMs),
      );
      if (part !== whole) return false;
    }
  });
  fc.assert(property, SEEDED);
});
