import { text } from '../../model/text.js';
import { DeviceError } from '../device.js';
import type { Range } from './layout.js';
import { query, type Query } from './query.js';

const READS = {
  coil: 'writeFC1',
  input: 'writeFC2',
  holding: 'writeFC3',
  inputRegister: 'writeFC4',
} as const;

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
  return query<{ data: (number | boolean)[] }, Result>(
    (client, done) => client[READS[table]](unit, address, count, done),
    ({ data }) => meaning(data.slice(0, count).map(Number)),
  );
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
