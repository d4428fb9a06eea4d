import { once } from 'node:events';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { WordedError } from '../../model/errors.js';
import { text } from '../../model/text.js';
import type { TcpAddress } from '../wiring.js';

const READ_BYTES = 1024;
const HUNG_UP = text('connection closed', 'se cerró la conexión');

export interface Listener {
  /** `data` may be overwritten once the call returns. */
  onData(data: Buffer): void;
  onLost(error: Error): void;
}

/** One opening of a serial port or a socket. It carries bytes, and knows nothing of frames. */
export interface Line {
  open(): Promise<void>;
  write(bytes: Buffer): void;
  /** Lets bytes that have already arrived be received or dropped, even if this process stalled. */
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** A plain socket is used because modbus-serial's own hides resets and can hang on closing. */
export class SocketLine implements Line {
  private readonly socket: Socket;

  constructor(
    private readonly address: TcpAddress,
    listener: Listener,
  ) {
    const buffer = Buffer.alloc(READ_BYTES);
    // Reading into one buffer, past the stream's machinery, saves a good share of each poll.
    const callback = (bytes: number): boolean => {
      listener.onData(buffer.subarray(0, bytes));
      return true;
    };
    this.socket = new Socket({ onread: { buffer, callback } } as SocketConstructorOpts);
    this.socket.on('error', (error) => listener.onLost(error));
    this.socket.on('close', () => listener.onLost(new WordedError(HUNG_UP)));
  }

  async open(): Promise<void> {
    const { host, port } = this.address;
    await once(this.socket.connect({ host, port }).setNoDelay(), 'connect');
  }

  write(bytes: Buffer): void {
    this.socket.write(bytes);
  }

  flush(): Promise<void> {
    return new Promise((resolve) => setImmediate(resolve));
  }

  close(): Promise<void> {
    this.socket.destroy();
    return Promise.resolve();
  }
}
