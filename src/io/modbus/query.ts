// The library as a codec: it builds requests and reads replies, and never sees a real port.
import { EventEmitter } from 'node:events';
import modbusSerial from 'modbus-serial';
import type { ModbusRTU } from 'modbus-serial/ModbusRTU.js';
import { text } from '../../model/text.js';
import { DeviceError } from '../device.js';
import { exceptionOf, mismatchOf } from './fault-kinds.js';
import { withCrc } from './frames.js';

/** Acknowledge, busy, and a gateway whose unit did not answer. */
const PASSING_EXCEPTIONS = [5, 6, 11];
const READ_FUNCTIONS = [1, 2, 3, 4, 23];

type Done<Reply> = (error: unknown, reply?: Reply) => void;
type Ask<Reply> = (client: ModbusRTU, done: Done<Reply>) => void;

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

/** One request, which may be sent any number of times, and the meaning of its reply. */
export interface Query<Result> {
  /** As on a serial line: unit, function, data and CRC. */
  readonly frame: Buffer;
  /** `reply` is a unit, a function and data. Throws a `DeviceError` if it is no good answer. */
  read(reply: Buffer): Result;
}

export function query<Reply, Result>(
  ask: Ask<Reply>,
  meaning: (reply: Reply) => Result,
): Query<Result> {
  ask(client, () => undefined);
  return { frame: loopback.written, read: (reply) => meaning(decode(ask, reply)) };
}

function decode<Reply>(ask: Ask<Reply>, reply: Buffer): Reply {
  let outcome: { error: unknown; decoded?: Reply | undefined } = { error: null };
  ask(client, (error, decoded) => (outcome = { error, decoded }));
  loopback.emit('data', withCrc(reply));
  const { modbusCode } = Object(outcome.error) as { modbusCode?: number };
  if (modbusCode !== undefined) {
    const kind = PASSING_EXCEPTIONS.includes(modbusCode) ? 'busy' : 'refused';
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
