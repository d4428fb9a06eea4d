// Boxes that treat a number as a pattern of bits: logic, shifts, rotations and codes.
import { BYTES, wrapped } from '../numbers.js';
import type { Size } from '../syntax.js';
import { calculation, IS_ZERO, NOT_BCD, OVERFLOW, type Compute, type Flag } from './calculation.js';
import { box, type InstructionSpec, type InstructionSpecs } from './spec.js';
import { cell, COIL, constant, CONTACT, pattern, counted, value } from './slots.js';

/** The segments a to g that show 0 to F, from bit 0 up. */
const SEVEN_SEGMENTS = [
  0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x67, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71,
];

const WHEN_ZERO: Flag = [IS_ZERO, (result) => result === 0];

function logic(caption: string, size: Size, operation: Compute): InstructionSpec {
  const slots = [pattern(size, 'IN2'), cell(size, 'change', 'IN1, OUT')];
  return calculation(caption, slots, { compute: operation, flags: [WHEN_ZERO] });
}

function invert(caption: string, size: Size): InstructionSpec {
  return calculation(caption, [cell(size, 'change')], {
    compute: (own) => wrapped(~own, size),
    flags: [WHEN_ZERO],
  });
}

function shift(
  caption: string,
  size: Size,
  way: 'left' | 'right',
  rotates = false,
): InstructionSpec {
  const width = 8 * BYTES[size];
  const placesOf = (count: number): number => (rotates ? count % width : Math.min(count, width));
  const compute: Compute = (own, count) => {
    const bits = (own << (32 - width)) >>> (32 - width);
    const up = way === 'left' ? placesOf(count) : width - placesOf(count);
    // JavaScript's own shifts stop short of 32 places.
    const raised = up < 32 ? bits << up : 0;
    const lowered = width - up < 32 ? bits >>> (width - up) : 0;
    return wrapped(rotates ? raised | lowered : way === 'left' ? raised : lowered, size);
  };
  const lastOut: Flag[1] = (_, own, count) => {
    const places = placesOf(count);
    return places === 0
      ? null
      : ((own >> (way === 'left' ? width - places : places - 1)) & 1) === 1;
  };
  const slots = [cell(size, 'change'), value('byte', 'N')];
  return calculation(caption, slots, { compute, flags: [WHEN_ZERO, [OVERFLOW, lastOut]] });
}

const shiftRegister = box(
  'SHRB',
  [
    { ...CONTACT, label: 'DATA' },
    counted({ ...COIL, access: 'change', label: 'S_BIT' }),
    constant('a length', -64, 64),
  ],
  (site) => {
    const { data, operands, extents } = site;
    const [input, , length] = operands;
    const bits = [...(extents[1] ?? [])];
    if ('value' in length && length.value < 0) bits.reverse();
    const readInput = data.bitReader(input);
    const stages = bits.map((bit) => ({ read: data.bitReader(bit), write: data.bitWriter(bit) }));
    const lastOut = site.readsFlags ? data.bitWriter(OVERFLOW) : null;
    return () => {
      let carried = readInput();
      for (const { read, write } of stages) {
        const next = read();
        write(carried);
        carried = next;
      }
      lastOut?.(carried);
    };
  },
);

function code(
  caption: string,
  from: Size,
  to: Size,
  encode: (input: number) => number,
): InstructionSpec {
  return calculation(caption, [pattern(from), cell(to, 'write')], {
    compute: (_, input) => wrapped(encode(input), to),
  });
}

/** Writes a word's digits in one radix and reads them in the other. */
function bcd(caption: string, from: 10 | 16, to: 10 | 16): InstructionSpec {
  return calculation(caption, [cell('word', 'change')], {
    compute(own) {
      const digits = (own & 0xffff).toString(from);
      return /^\d{1,4}$/.test(digits) ? wrapped(parseInt(digits, to), 'word') : NaN;
    },
    flags: [[NOT_BCD, (result) => Number.isNaN(result)]],
  });
}

const swap = calculation('SWAP', [cell('word', 'change', 'IN')], {
  compute: (own) => wrapped((own << 8) | ((own >> 8) & 0xff), 'word'),
});

const and: Compute = (own, other) => own & other;
const or: Compute = (own, other) => own | other;
const xor: Compute = (own, other) => own ^ other;

export const PATTERNS: InstructionSpecs = {
  ANDB: { ...logic('WAND_B', 'byte', and), german: 'UNDB' },
  ANDW: { ...logic('WAND_W', 'word', and), german: 'UNDW' },
  ANDD: { ...logic('WAND_DW', 'dword', and), german: 'UNDD' },
  ORB: logic('WOR_B', 'byte', or),
  ORW: logic('WOR_W', 'word', or),
  ORD: logic('WOR_DW', 'dword', or),
  XORB: logic('WXOR_B', 'byte', xor),
  XORW: logic('WXOR_W', 'word', xor),
  XORD: logic('WXOR_DW', 'dword', xor),
  INVB: invert('INV_B', 'byte'),
  INVW: invert('INV_W', 'word'),
  INVD: invert('INV_DW', 'dword'),

  SLB: shift('SHL_B', 'byte', 'left'),
  SLW: shift('SHL_W', 'word', 'left'),
  SLD: shift('SHL_DW', 'dword', 'left'),
  SRB: shift('SHR_B', 'byte', 'right'),
  SRW: shift('SHR_W', 'word', 'right'),
  SRD: shift('SHR_DW', 'dword', 'right'),
  RLB: shift('ROL_B', 'byte', 'left', true),
  RLW: shift('ROL_W', 'word', 'left', true),
  RLD: shift('ROL_DW', 'dword', 'left', true),
  RRB: shift('ROR_B', 'byte', 'right', true),
  RRW: shift('ROR_W', 'word', 'right', true),
  RRD: shift('ROR_DW', 'dword', 'right', true),
  SHRB: { ...shiftRegister, flags: [OVERFLOW] },

  SWAP: swap,
  BCDI: bcd('BCD_I', 16, 10),
  IBCD: bcd('I_BCD', 10, 16),
  SEG: code('SEG', 'byte', 'byte', (digit) => SEVEN_SEGMENTS[digit & 15] ?? 0),
  DECO: code('DECO', 'byte', 'word', (bit) => 1 << (bit & 15)),
  ENCO: code('ENCO', 'word', 'byte', (word) => Math.max(31 - Math.clz32(word & -word), 0)),
};
