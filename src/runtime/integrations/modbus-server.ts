// modbus-serial's own server is not used, because it bounds neither its clients nor their input.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { setImmediate as nextImmediate } from 'node:timers/promises';
import type { Address } from '../../config/config.js';
import type { Records } from '../records/records.js';
import { ListenError } from '../supervisor/listening.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { discreteInputs, registerImage, type Reading } from './register-map.js';

export const MAX_CLIENTS = 16;
export const IDLE_MS = 60_000;
const MAX_UNSENT_BYTES = 4096;
const MAX_REQUEST_BYTES = 253;
/** The MBAP header: transaction, protocol, length and unit. The length counts from the unit on. */
const HEADER_BYTES = 7;
const SETTINGS = { host: 'modbusServer.host', port: 'modbusServer.port' };

/** Lets a SCADA or a panel read the register map. It has no authentication, and takes no writes. */
export class ModbusServer {
  private readonly clients = new Set<Socket>();
  private readonly server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    void this.serve(socket);
  });

  constructor(
    private readonly proxy: MachineProxy,
    private readonly records: Pick<Records, 'counters'>,
  ) {
    this.server.maxConnections = MAX_CLIENTS;
    // A failed accept costs one client its connection, and must not end the supervisor.
    this.server.on('error', () => undefined).unref();
  }

  /** Resolves with the port. */
  async listen({ host, port }: Address): Promise<number> {
    try {
      await once(this.server.listen(port, host), 'listening');
    } catch (error) {
      throw new ListenError(error, { host, port }, SETTINGS);
    }
    return (this.server.address() as AddressInfo).port;
  }

  close(): Promise<void> {
    for (const socket of this.clients) socket.destroy();
    return new Promise((resolve) => this.server.close(() => resolve()));
  }

  private async serve(socket: Socket): Promise<void> {
    this.clients.add(socket);
    const idle = setTimeout(() => socket.destroy(), IDLE_MS);
    try {
      for await (const frame of framesFrom(socket)) {
        if (socket.destroyed || socket.writableLength > MAX_UNSENT_BYTES) break;
        idle.refresh();
        const reply = answer(frame.subarray(HEADER_BYTES), this.reading());
        frame.writeUInt16BE(reply.length + 1, 4);
        socket.write(Buffer.concat([frame.subarray(0, HEADER_BYTES), reply]));
        // A flood of requests must not delay the keep-alive that the control process waits for.
        await nextImmediate();
      }
    } catch {
      // The connection broke, and there is nobody left to tell.
    } finally {
      clearTimeout(idle);
      socket.destroy();
      this.clients.delete(socket);
    }
  }

  private reading(): Reading | null {
    const { proxy } = this;
    if (!proxy.snapshot || !proxy.isScanning) return null;
    const status = proxy.status('en', proxy.snapshot);
    const lifetimeParts = this.records.counters?.lifetimeParts ?? null;
    return { machine: proxy.machine, status, lifetimeParts };
  }
}

/** Reassembles frames from the TCP stream, and ends at a header that is not Modbus. */
async function* framesFrom(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let pending = Buffer.alloc(0);
  for await (const chunk of chunks) {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= HEADER_BYTES) {
      const requestBytes = pending.readUInt16BE(4) - 1;
      if (pending.readUInt16BE(2) !== 0 || requestBytes < 1 || requestBytes > MAX_REQUEST_BYTES)
        return;
      const end = HEADER_BYTES + requestBytes;
      if (pending.length < end) break;
      yield pending.subarray(0, end);
      pending = pending.subarray(end);
    }
  }
}

const EXCEPTIONS = { illegalFunction: 1, illegalAddress: 2, illegalValue: 3, deviceFailure: 4 };
const READ_REQUEST_BYTES = 5;

interface Table {
  /** The largest quantity that the protocol allows in one request. */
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

/** The tables by function code. No function writes. */
const TABLES: Partial<Record<number, Table>> = { 2: BITS, 3: WORDS, 4: WORDS };

/** Answers one request. Neither has its MBAP header. `reading` is null while scans are stopped. */
function answer(request: Buffer, reading: Reading | null): Buffer {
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
