import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import { reasonOf, reasonOfCode, WordedError } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';
import type { SerialSettings } from '../wiring.js';
import type { Line, Listener } from './line.js';

const GONE = text('has gone', 'ha desaparecido');
const IN_USE = text('is in use by another program', 'está ocupado por otro programa');
const OPEN_PROBLEMS = [
  ['No such file', text('does not exist', 'no existe')],
  [
    'Permission denied',
    text(
      'may not be opened by this user, who probably needs the dialout group',
      'no está permitido a este usuario, que seguramente necesita el grupo dialout',
    ),
  ],
  ['Cannot lock', IN_USE],
  ['busy', IN_USE],
] as const;
/** serialport gives the system's error text without its code, so the code is looked up here. */
const CODES = [
  ['Input/output error', 'EIO'],
  ['Inappropriate ioctl', 'ENOTTY'],
  ['Invalid argument', 'EINVAL'],
  ['Is a directory', 'EISDIR'],
  ['Operation not permitted', 'EPERM'],
] as const;

export class SerialLine implements Line {
  private readonly port: SerialPort;
  private opening: Promise<unknown> | undefined;

  constructor({ path, baud, parity, stopBits }: SerialSettings, listener: Listener) {
    const settings = { baudRate: baud, parity, stopBits: stopBits === 2 ? 2 : 1 } as const;
    this.port = new SerialPort({ path, ...settings, autoOpen: false });
    this.port.on('data', (data: Buffer) => listener.onData(data));
    const lose = (): void => listener.onLost(new WordedError(aboutPort(path, GONE)));
    this.port.on('error', lose).on('close', lose);
  }

  async open(): Promise<void> {
    try {
      await (this.opening = promisify(this.port.open.bind(this.port))());
    } catch (cause) {
      throw new WordedError(aboutPort(this.port.path, whyNotOpened(cause)), { cause });
    }
  }

  write(bytes: Buffer): void {
    this.port.write(bytes);
  }

  /** A failure to flush is ignored, since the port's next read or write reports it. */
  flush(): Promise<void> {
    return new Promise((resolve) =>
      this.port.isOpen ? this.port.flush(() => resolve()) : resolve(),
    );
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.opening]);
    await new Promise((resolve) => this.port.close(resolve));
  }
}

function aboutPort(path: string, { en, es }: Text): Text {
  return text(`serial port ${path} ${en}`, `el puerto serie ${path} ${es}`);
}

function whyNotOpened(error: unknown): Text {
  const why = reasonOf(error);
  const isSaid = ([sign]: readonly [string, unknown]): boolean => why.en.includes(sign);
  const [, problem] = OPEN_PROBLEMS.find(isSaid) ?? [];
  if (problem) return problem;
  const [, code] = CODES.find(isSaid) ?? [];
  const { es } = code ? reasonOfCode(code) : why;
  return text(`cannot be opened: ${why.en}`, `no se puede abrir: ${es}`);
}
