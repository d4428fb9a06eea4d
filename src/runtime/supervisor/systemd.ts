import { execFile } from 'node:child_process';
import type { Logger } from 'pino';
import type { MachineProxy } from './machine-proxy.js';

const FEEDS_PER_WATCHDOG = 4;

/** Tells systemd that the service is ready, and then feeds its watchdog while scans advance. */
export function notifySystemd(proxy: MachineProxy, logger: Logger): void {
  const { NOTIFY_SOCKET, WATCHDOG_USEC } = process.env;
  if (!NOTIFY_SOCKET) return;

  // Node cannot open the datagram socket that systemd listens on, so systemd-notify is run.
  let busy = false;
  const notify = (message: string): void => {
    busy = true;
    execFile('systemd-notify', [message], (error) => {
      busy = false;
      if (error) logger.warn(`systemd could not be told ${message}: ${error.message}`);
    });
  };
  notify('READY=1');

  const everyMs = Number(WATCHDOG_USEC) / 1000 / FEEDS_PER_WATCHDOG;
  if (!(everyMs > 0)) return;
  setInterval(() => {
    if (proxy.isScanning && !busy) notify('WATCHDOG=1');
  }, everyMs).unref();
}
