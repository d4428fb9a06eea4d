import { discreteInputs, registerImage, type Reading } from './register-map.js';

const EXCEPTIONS = { illegalFunction: 1, illegalAddress: 2, illegalValue: 3, deviceFailure: 4 };
const READ_REQUEST_BYTES = 5;

interface Table {
  /** The most that the protocol lets one request ask for. */
  readonly mostAtOnce: number;
  /** Null when the range leaves the map. */
  read(reading: Reading, from: number, to: number): Buffer | null;
}

const BITS: Table = {
  mostAtOnce: 2000,
  read(reading, from, to) {
    const bits = discreteInputs(reading);
    if (to > bits.length) return null;
    const bytes = Array.from({ length: Math.ceil((to - from) / 8) }, (_, byte) => {
      const first = from + 8 * byte;
      const eight = bits.slice(first, Math.min(first + 8, to));
      return eight.reduce((sum, on, bit) => sum | (Number(on) << bit), 0);
    });
    return Buffer.from(bytes);
  },
};

const WORDS: Table = {
  mostAtOnce: 125,
  read(reading, from, to) {
    const image = registerImage(reading);
    return 2 * to > image.length ? null : image.subarray(2 * from, 2 * to);
  },
};

/** By function code. There is no way to write. */
const TABLES: Partial<Record<number, Table>> = { 2: BITS, 3: WORDS, 4: WORDS };

/** The answer to one request, both without their TCP header. A null reading is not live. */
export function answer(request: Buffer, reading: Reading | null): Buffer {
  const code = request.readUInt8(0);
  const refuse = (why: keyof typeof EXCEPTIONS): Buffer =>
    Buffer.from([code | 0x80, EXCEPTIONS[why]]);

  const table = TABLES[code];
  if (!table) return refuse('illegalFunction');
  if (request.length !== READ_REQUEST_BYTES) return refuse('illegalValue');
  const from = request.readUInt16BE(1);
  const count = request.readUInt16BE(3);
  if (count < 1 || count > table.mostAtOnce) return refuse('illegalValue');
  if (!reading) return refuse('deviceFailure');
  const data = table.read(reading, from, from + count);
  return data ? Buffer.from([code, data.length, ...data]) : refuse('illegalAddress');
}
