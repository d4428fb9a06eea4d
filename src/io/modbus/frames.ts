import crc16 from 'modbus-serial/utils/crc16.js';
import { text } from '../../model/text.js';
import { DeviceError } from '../device.js';

const EXCEPTION = 0x80;
const LAST_READ_FUNCTION = 4;
/** The reply to these functions is a copy of the request, so only other requests reveal an echo. */
const SINGLE_WRITES = [5, 6];
const CRC_BYTES = 2;
/** The shortest reply is a unit, a function, a byte count or an exception code, and the CRC. */
const SHORTEST_REPLY_BYTES = 5;
const WRITE_REPLY_BYTES = 8;
/** The Modbus TCP header holds the transaction number, the protocol and the length. */
const HEADER_BYTES = 6;
const LONGEST_BODY_BYTES = 254;

const NOT_TCP = text(
  'this is not Modbus TCP: a gateway that passes serial frames needs "driver: modbus-rtu-over-tcp"',
  'esto no es Modbus TCP: una pasarela que deja pasar tramas serie necesita "driver: modbus-rtu-over-tcp"',
);
const BAD_CRC = text(
  'CRC error: check the line settings and "echo"',
  'error de CRC: revise los ajustes de línea y "echo"',
);
const NO_ECHO = text(
  'the adapter did not echo the request: check "echo"',
  'el adaptador no devolvió el eco de la petición: revise "echo"',
);
const ECHO = text(
  'the adapter echoes requests: set "echo: true"',
  'el adaptador devuelve el eco de las peticiones: ponga "echo: true"',
);

/** The framing of requests and replies on one line: Modbus TCP or RTU. */
export interface Framing {
  /** Replies carry their request's transaction number, so a late one cannot pass for another. */
  readonly isNumbered: boolean;
  /** Turns an RTU frame into the bytes to send on this line. */
  wrap(frame: Buffer): Buffer;
  /** The unit, function and data of the reply to `sent`, or null until it is in `received`. */
  replyIn(received: Buffer, sent: Buffer): Buffer | null;
}

export function withCrc(body: Buffer): Buffer {
  const crc = crc16(body);
  return Buffer.concat([body, Buffer.of(crc & 0xff, crc >> 8)]);
}

export class TcpFraming implements Framing {
  readonly isNumbered = true;
  private transaction = 0;

  wrap(frame: Buffer): Buffer {
    const length = frame.length - CRC_BYTES;
    const sent = Buffer.allocUnsafe(HEADER_BYTES + length);
    this.transaction = (this.transaction + 1) & 0xffff;
    sent.writeUInt32BE(this.transaction * 0x10000);
    sent.writeUInt16BE(length, 4);
    frame.copy(sent, HEADER_BYTES, 0, length);
    return sent;
  }

  replyIn(received: Buffer, sent: Buffer): Buffer | null {
    for (let at = 0; at + HEADER_BYTES <= received.length;) {
      const length = received.readUInt16BE(at + 4);
      if (received.readUInt16BE(at + 2) !== 0 || length > LONGEST_BODY_BYTES) {
        throw new DeviceError('garbled', NOT_TCP);
      }
      const end = at + HEADER_BYTES + length;
      if (end > received.length) break;
      if (received.readUInt16BE(at) === sent.readUInt16BE())
        return received.subarray(end - length, end);
      at = end;
    }
    return null;
  }
}

/** Adapters deliver bytes in bursts, so a frame's end is found by its length and not by silence. */
export class RtuFraming implements Framing {
  readonly isNumbered = false;

  constructor(private readonly echo: boolean) {}

  wrap(frame: Buffer): Buffer {
    return frame;
  }

  replyIn(received: Buffer, sent: Buffer): Buffer | null {
    const frame = this.echo ? afterEcho(received, sent) : withoutEcho(received, sent);
    if (!frame) return null;
    const body = frame.subarray(0, -CRC_BYTES);
    if (crc16(body) === frame.readUInt16LE(body.length)) return body;
    throw new DeviceError('garbled', BAD_CRC);
  }
}

function afterEcho(received: Buffer, sent: Buffer): Buffer | null {
  const echoAt = received.indexOf(sent);
  if (echoAt >= 0) return frameIn(received.subarray(echoAt + sent.length), sent);
  const frame = frameIn(received, sent);
  if (!frame || sent.includes(received.subarray(frame.byteOffset - received.byteOffset)))
    return null;
  throw new DeviceError('garbled', NO_ECHO);
}

function withoutEcho(received: Buffer, sent: Buffer): Buffer | null {
  if (!received.includes(sent) || SINGLE_WRITES.includes(sent[1] ?? 0))
    return frameIn(received, sent);
  throw new DeviceError('bad-reply', ECHO);
}

/** Skips noise, and late replies from other units or to other functions. */
function frameIn(received: Buffer, sent: Buffer): Buffer | null {
  const start = received.findIndex(
    (byte, i) => byte === sent[0] && ((received[i + 1] ?? 0) & ~EXCEPTION) === sent[1],
  );
  if (start < 0 || received.length < start + SHORTEST_REPLY_BYTES) return null;
  const end = start + lengthOf(received.readUInt8(start + 1), received.readUInt8(start + 2));
  return end <= received.length ? received.subarray(start, end) : null;
}

function lengthOf(code: number, byteCount: number): number {
  if (code & EXCEPTION) return SHORTEST_REPLY_BYTES;
  return code <= LAST_READ_FUNCTION ? SHORTEST_REPLY_BYTES + byteCount : WRITE_REPLY_BYTES;
}
