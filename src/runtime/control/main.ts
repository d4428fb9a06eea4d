// The control process. It owns the I/O, and however it ends it writes the safe state first.
import { messageOf } from '../../model/text.js';
import { preloadDrivers } from '../../io/drivers.js';
import { RETRY_AFTER_CRASH_MS } from '../../io/io.js';
import { showClosingInTitle } from './process-watchdog.js';
import { Control, type Send } from './control.js';
import { STOP_SIGNALS, type ToControl } from './messages.js';

const LAST_MESSAGE_LIMIT_MS = 200;

let control: Control | null = null;
let ending = false;

const send: Send = (message, sent) => {
  if (process.connected) process.send?.(message, undefined, undefined, () => sent?.());
  else sent?.();
};

async function end(error: string | null): Promise<void> {
  if (ending) return;
  ending = true;
  send({ type: 'closing', error });
  // A supervisor that is still connected retries the safe state itself, so there is no wait.
  const patienceMs = process.connected ? 0 : RETRY_AFTER_CRASH_MS;
  const leftSafe = (await control?.close(error === null, patienceMs).catch(() => false)) ?? true;
  const exit = (): never => process.exit(error === null && leftSafe ? 0 : 1);
  send({ type: 'closed', leftSafe }, exit);
  setTimeout(exit, LAST_MESSAGE_LIMIT_MS);
}

function crash(error: unknown): void {
  void end(error instanceof Error ? (error.stack ?? error.message) : messageOf(error));
}

process.on('message', (message: ToControl) => {
  control?.supervisorWatchdog.feed();
  if (message.type === 'shutdown') void end(null);
  if (message.type === 'prepare') void preloadDrivers(message.wiring);
  if (message.type === 'start' && !ending) {
    control = new Control(message.setup, send);
    control.run().catch(crash);
  }
  if (message.type === 'request' && control) {
    send({ type: 'answer', id: message.id, answer: control.serve(message.request) });
  }
  if (message.type === 'logic') {
    send({ type: 'answer', id: message.id, answer: control?.onlineMonitor?.status() ?? null });
  }
});
process.on('uncaughtException', crash);
for (const event of ['disconnect', ...STOP_SIGNALS]) {
  process.on(event, () => void end(null));
}
process.on('disconnect', showClosingInTitle);
// Ctrl-Z must not freeze the outputs. Only the supervisor is suspended, which latches a fault.
process.on('SIGTSTP', () => undefined);
