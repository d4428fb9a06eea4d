// Modbus requests and the decoding of their replies. modbus-serial is used only as a codec: it
// builds each request and decodes each reply, and never sees a real port.
import { EventEmitter } from 'node:events';
import modbusSerial from 'modbus-serial';
import type { ModbusRTU } from 'modbus-serial/ModbusRTU.js';
import { text, type Text } from '../../model/text.js';
import { detailOf, DeviceError } from '../device.js';
import type { Range } from '../wiring.js';
import { withCrc } from './frames.js';

/** The exceptions for acknowledge, busy, and a gateway whose unit did not answer. */
const TRANSIENT_EXCEPTIONS = [5, 6, 11];
const READ_FUNCTIONS = [1, 2, 3, 4, 23];
const READS = {
  coil: 'writeFC1',
  input: 'writeFC2',
  holding: 'writeFC3',
  inputRegister: 'writeFC4',
} as const;

/** modbus-serial words its errors only in English, so these two tables give the Spanish. */
const EXCEPTIONS: Partial<Record<number, string>> = {
  1: 'función no admitida',
  2: 'dirección no admitida',
  3: 'valor no admitido',
  4: 'fallo interno del dispositivo',
  5: 'petición aceptada, aún en curso',
  6: 'dispositivo ocupado',
  7: 'el dispositivo no puede cumplir la petición',
  8: 'error de paridad en la memoria',
  10: 'la pasarela no tiene ruta a esa unidad',
  11: 'la unidad no respondió a la pasarela',
};

const MISMATCHES = [
  [/^Data length error, expected (\d+) got (\d+)$/, 'se esperaban $1 bytes y llegaron $2'],
  [/^Unexpected .* address (\d+) got (\d+)$/, 'se esperaba la unidad $1 y respondió la $2'],
  [/^Unexpected .* code (\d+) got (\d+)$/, 'se esperaba la función $1 y llegó la $2'],
] as const;

type Done<Reply> = (error: unknown, reply?: Reply) => void;
type Ask<Reply> = (client: ModbusRTU, done: Done<Reply>) => void;

/** Stands in for a port: it captures the frame that the library builds, and feeds it the reply. */
class Loopback extends EventEmitter {
  readonly isOpen = true;
  written: Buffer = Buffer.alloc(0);

  open(done: () => void): void {
    done();
  }

  write(frame: Buffer): void {
    this.written = frame;
  }
}

const loopback = new Loopback();
const client = new modbusSerial.default(loopback);
client.open(() => undefined);

/** One request, which may be sent any number of times, and the decoder for its reply. */
export interface Query<Result> {
  /** The request as an RTU frame: unit, function, data and CRC. */
  readonly frame: Buffer;
  /** `reply` is a unit, a function and data. Throws a `DeviceError` if it is not a valid answer. */
  read(reply: Buffer): Result;
}

export function query<Reply, Result>(
  ask: Ask<Reply>,
  interpret: (reply: Reply) => Result,
): Query<Result> {
  ask(client, () => undefined);
  return { frame: loopback.written, read: (reply) => interpret(decode(ask, reply)) };
}

function decode<Reply>(ask: Ask<Reply>, reply: Buffer): Reply {
  let outcome: { error: unknown; decoded?: Reply | undefined } = { error: null };
  ask(client, (error, decoded) => (outcome = { error, decoded }));
  loopback.emit('data', withCrc(reply));
  const { modbusCode } = Object(outcome.error) as { modbusCode?: number };
  if (modbusCode !== undefined) {
    const kind = TRANSIENT_EXCEPTIONS.includes(modbusCode) ? 'busy' : 'refused';
    throw new DeviceError(kind, exceptionOf(modbusCode, outcome.error));
  }
  if (!outcome.decoded) throw new DeviceError('bad-reply', mismatchOf(outcome.error));
  const [, code = 0, byteCount] = reply;
  if (READ_FUNCTIONS.includes(code) && byteCount !== reply.length - 3) {
    throw new DeviceError(
      'bad-reply',
      text('the byte count is wrong', 'la cuenta de bytes está mal'),
    );
  }
  return outcome.decoded;
}

interface Acknowledgement {
  readonly address: number;
  readonly length?: number;
  readonly value?: number;
  readonly state?: boolean;
}

/** Builds a read. `interpret` gets a number for each address of the range: 0 or 1 for a bit. */
export function reading<Result>(
  unit: number,
  { table, address, count }: Range,
  interpret: (values: number[]) => Result,
): Query<Result> {
  return query<{ data: (number | boolean)[] }, Result>(
    (client, done) => client[READS[table]](unit, address, count, done),
    ({ data }) => interpret(data.slice(0, count).map(Number)),
  );
}

/** Builds a write. With `isSingle`, it has one value and uses function 5 or 6. */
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

function exceptionOf(code: number, error: unknown): Text {
  return text(
    detailOf(error).en.replace(/ \(.*/, ''),
    `excepción Modbus ${code}: ${EXCEPTIONS[code] ?? 'error desconocido'}`,
  );
}

/** Says why a reply that is not an exception could not be decoded. */
function mismatchOf(error: unknown): Text {
  const { en } = detailOf(error);
  const known = MISMATCHES.find(([pattern]) => pattern.test(en));
  return text(en, known ? en.replace(known[0], known[1]) : 'la respuesta no se entiende');
}
