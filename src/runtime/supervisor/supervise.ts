import type { Logger } from 'pino';
import { STOP_SIGNALS, type ControlSetup } from '../control/messages.js';
import { report } from '../../model/fault.js';
import { RUNTIME_FAULTS } from '../../model/runtime-faults.js';
import { messageOf } from '../../model/text.js';
import { EXIT } from '../../model/errors.js';
import { preloadDrivers } from '../../io/drivers.js';
import type { ControlProcess } from './control-process.js';
import { makeSafe } from './make-safe.js';
import { logEvent } from './log.js';
import type { MachineProxy } from './machine-proxy.js';

/** A simulation can hurt nobody, so its watchdog is long enough for a busy laptop. */
const SIMULATED_WATCHDOG_MS = 5000;

/** Runs the control process until either process must end, and leaves the outputs safe. */
export async function supervise(
  proxy: MachineProxy,
  control: ControlProcess,
  logger: Logger,
  {
    commissioning = false,
    retained = null,
  }: Partial<Pick<ControlSetup, 'commissioning' | 'retained'>>,
): Promise<number> {
  const { config, machine } = proxy;
  let exitStatus: number = EXIT.ok;

  const shutDown = (): void => control.shutdown();
  const crash = (error: Error): void => {
    control.shutdown();
    exitStatus = EXIT.failed;
    logger.fatal({ stack: error.stack }, `The supervisor crashed: ${messageOf(error)}`);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, shutDown);
  process.on('uncaughtException', crash);
  proxy.once('closed', () => {
    for (const signal of STOP_SIGNALS) process.off(signal, shutDown);
    process.off('uncaughtException', crash);
  });
  proxy.on('event', (event) => logEvent(logger, machine, event));
  control.on('report', (message) => {
    proxy.take(message);
    if (message.lostEvents > 0)
      logger.warn(`${message.lostEvents} events were lost in a full queue.`);
  });

  const { program, wiring, plant } = config;
  const watchdogMs = Math.max(config.watchdogMs, wiring ? 0 : SIMULATED_WATCHDOG_MS);
  control.start({ program, wiring, plant, watchdogMs, commissioning, retained });
  if (wiring) control.once('report', () => setImmediate(() => void preloadDrivers(wiring)));
  const { error, leftSafe } = await control.ended;
  const unreachable = leftSafe ? [] : await makeSafe(config);

  if (error !== null) {
    const fault = RUNTIME_FAULTS['control-lost'];
    const step = proxy.snapshot?.step ?? '';
    proxy.announce({ type: 'fault', fault, step, atMs: proxy.snapshot?.nowMs ?? 0 });
    logger.fatal({ fault: report(fault, 'en') }, `The control process ended: ${error}`);
  }
  for (const problem of unreachable) logger.fatal(problem);
  if (unreachable.length === 0) logger.info({ event: 'safe' }, 'Outputs are safe.');
  return error === null && unreachable.length === 0 ? exitStatus : EXIT.failed;
}
