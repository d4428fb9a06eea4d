import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reading } from '../../src/io/modbus/query.js';

const read = (table, count, hex) =>
  reading(7, { table, address: 0, count }, (values) => values).read(
    Buffer.from(hex.replaceAll(' ', ''), 'hex'),
  );

test('bits are read lowest first, and the padding after them is left out', () => {
  expect(read('input', 10, '07 02 02 85 fe')).toEqual([1, 0, 1, 0, 0, 0, 0, 1, 0, 1]);
  expect(read('coil', 8, '07 01 01 80')).toEqual([0, 0, 0, 0, 0, 0, 0, 1]);
});

test('registers are read high byte first, without a sign', () => {
  const words = fc.array(fc.nat(0xffff), { minLength: 1, maxLength: 125 });
  const property = fc.property(words, (values) => {
    const data = values.map((value) => value.toString(16).padStart(4, '0')).join('');
    const bytes = (2 * values.length).toString(16).padStart(2, '0');
    expect(read('holding', values.length, `07 03 ${bytes} ${data}`)).toEqual(values);
  });
  fc.assert(property, { seed: 502, numRuns: 50 });
});

test.each([
  ['another unit', '08 02 02 85 02', 'bad-reply'],
  ['another function', '07 01 02 85 02', 'bad-reply'],
  ['a wrong byte count', '07 02 01 85 02', 'bad-reply'],
  ['a byte too few', '07 02 02 85', 'bad-reply'],
  ['a byte too many', '07 02 02 85 02 00', 'bad-reply'],
  ['an exception', '07 82 02', 'refused'],
])('a reply with %s gives no levels', (_, hex, kind) => {
  expect(() => read('input', 10, hex)).toThrow(expect.objectContaining({ kind }));
});
