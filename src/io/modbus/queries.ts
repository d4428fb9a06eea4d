import { text } from '../../model/text.js';
import { DeviceError } from '../device.js';
import { holdsBits, type Range } from './layout.js';
import { query, type Query } from './query.js';

const READS = {
  coil: 'writeFC1',
  input: 'writeFC2',
  holding: 'writeFC3',
  inputRegister: 'writeFC4',
} as const;
/** After the unit, the function and the byte count. */
const DATA_AT = 3;

interface Acknowledgement {
  readonly address: number;
  readonly length?: number;
  readonly value?: number;
  readonly state?: boolean;
}

/** `meaning` gets a number for each address of the range: 0 or 1 for a bit. */
export function reading<Result>(
  unit: number,
  { table, address, count }: Range,
  meaning: (values: number[]) => Result,
): Query<Result> {
  const general = query<{ data: (number | boolean)[] }, Result>(
    (client, done) => client[READS[table]](unit, address, count, done),
    ({ data }) => meaning(data.slice(0, count).map(Number)),
  );
  const { frame } = general;
  const isBits = holdsBits(table);
  const bytes = isBits ? Math.ceil(count / 8) : 2 * count;
  return {
    frame,
    // A stop would wait a tenth of a millisecond for the library, so it gets only the odd replies.
    read(reply) {
      const isExpected = reply[0] === frame[0] && reply[1] === frame[1] && reply[2] === bytes;
      if (!isExpected || reply.length !== DATA_AT + bytes) return general.read(reply);
      const values: number[] = [];
      for (let i = 0; i < count; i++) values.push(isBits ? bitIn(reply, i) : wordIn(reply, i));
      return meaning(values);
    },
  };
}

function bitIn(reply: Buffer, index: number): number {
  return (reply.readUInt8(DATA_AT + (index >> 3)) >> (index & 7)) & 1;
}

function wordIn(reply: Buffer, index: number): number {
  return reply.readUInt16BE(DATA_AT + 2 * index);
}

/** With `isSingle`, there is one value. */
export function writing(
  unit: number,
  { table, address }: Omit<Range, 'count'>,
  values: number[],
  isSingle: boolean,
): Query<void> {
  const [first = 0] = values;
  return query<Acknowledgement, undefined>(
    (client, done) => {
      if (table !== 'coil' && isSingle) client.writeFC6(unit, address, first, done);
      else if (table !== 'coil') client.writeFC16(unit, address, values, done);
      else if (isSingle) client.writeFC5(unit, address, first !== 0, done);
      else client.writeFC15(unit, address, values.map(Boolean), done);
    },
    (ack) => {
      const echoed = Number(ack.length ?? ack.value ?? ack.state);
      if (ack.address === address && echoed === (isSingle ? first : values.length)) return;
      throw new DeviceError(
        'bad-reply',
        text('it acknowledged another write', 'confirmó otra escritura'),
      );
    },
  );
}
