import type { Address } from '../../config/config.js';
import { codeOf, EXIT, reasonOf, UserError } from '../../model/errors.js';
import { text, type Text } from '../../model/text.js';
import type { MachineProxy } from './machine-proxy.js';

export const RETRY_MS = 2000;
/** Start-up waits only this long for the first attempt, as a DNS look-up can take much longer. */
const FIRST_TRY_MS = 1000;

/** Why a server cannot listen, and which setting to change. */
export class ListenError extends UserError {
  readonly why: Text;

  constructor(error: unknown, address: Address, settings: Record<keyof Address, string>) {
    const why = whyNotListening(error, address, settings);
    super(why.en, EXIT.failed);
    this.why = why;
  }
}

export interface Listener {
  /** The code of the warning that is raised while the server cannot listen. */
  readonly code: string;
  readonly name: Text;
  /** Rejects with a `ListenError` if another attempt may succeed. */
  listen(): Promise<void>;
}

/**
 * With real devices, a server that cannot listen raises a warning, and is retried until it can. A
 * simulation has no machine to keep under control, so there the first failure rejects.
 */
export async function keepListening(
  proxy: MachineProxy,
  listener: Listener,
): Promise<{ close(): void }> {
  const { code, name } = listener;
  let retry: NodeJS.Timeout | undefined;
  let isClosed = false;

  const attempt = async (): Promise<void> => {
    try {
      await listener.listen();
      proxy.warn(code, null);
    } catch (error) {
      if (isClosed) return;
      const why = error instanceof ListenError ? error.why : reasonOf(error);
      proxy.warn(code, notListening(name, why));
      retry = setTimeout(() => void attempt(), RETRY_MS).unref();
    }
  };
  if (proxy.config.wiring) {
    await Promise.race([attempt(), new Promise((resolve) => setTimeout(resolve, FIRST_TRY_MS))]);
  } else await listener.listen();

  return {
    close() {
      isClosed = true;
      clearTimeout(retry);
    },
  };
}

function notListening(name: Text, why: Text): Text {
  const seconds = RETRY_MS / 1000;
  return text(
    `${name.en} is not listening, and is tried again every ${seconds} s. The machine is still controlled. ${why.en}`,
    `${name.es} no está escuchando, y se reintenta cada ${seconds} s. La máquina sigue bajo control. ${why.es}`,
  );
}

function whyNotListening(
  error: unknown,
  { host, port }: Address,
  settings: Record<keyof Address, string>,
): Text {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return text(
        `Port ${port} is already in use. Stop the program that has it, or choose another with ${settings.port}.`,
        `El puerto ${port} ya está en uso. Pare el programa que lo tiene, o elija otro con ${settings.port}.`,
      );
    case 'EACCES':
      return text(
        `This user may not listen on port ${port}. Choose one above 1023 with ${settings.port}.`,
        `Este usuario no puede escuchar en el puerto ${port}. Elija uno mayor que 1023 con ${settings.port}.`,
      );
    default:
      return text(
        `Cannot listen on ${host}:${port} (${reasonOf(error).en}). Check the network, or set ${settings.host} to an address of this computer.`,
        `No se puede escuchar en ${host}:${port} (${reasonOf(error).es}). Revise la red, o ponga en ${settings.host} una dirección de este equipo.`,
      );
  }
}
