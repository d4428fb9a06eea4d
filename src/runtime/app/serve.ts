import type { Config } from '../../config/config.js';
import { tokenOf } from '../../config/services.js';
import { text } from '../../model/text.js';
import { createServer, listen } from '../http/server.js';
import { checkedLadder } from '../../logic/warnings.js';
import { lockHardware, lockStore } from '../supervisor/locks.js';
import type { ControlProcess } from '../supervisor/control-process.js';
import { keepHeapSmall, raisePriority } from '../supervisor/process-tuning.js';
import { warnOfPoorLinks } from '../supervisor/link-warnings.js';
import { keepListening } from '../supervisor/listening.js';
import { createLog, type LogFormat } from '../supervisor/log.js';
import { MachineProxy } from '../supervisor/machine-proxy.js';
import { supervise } from '../supervisor/supervise.js';
import { notifySystemd } from '../supervisor/systemd.js';
import { proveInBackground } from './proof-process.js';
import { dataFilesOf, startServices } from './services.js';

export interface ServeOptions {
  readonly port?: number | undefined;
  readonly data?: string;
  readonly log: LogFormat;
  /** Whether the simulated operator works the machine from the start. */
  readonly operator?: boolean;
  /** The configuration of a built-in demo, which has no file. */
  readonly demoKeys?: object | undefined;
  /** Called after the first scan, with the port of the page. */
  readonly onServing?: (proxy: MachineProxy, port: number) => void;
}

/** Runs a machine until shutdown. Any refusal to start comes before an output is touched. */
export async function serve(
  config: Config,
  control: ControlProcess,
  options: ServeOptions,
): Promise<number> {
  const token = tokenOf(config.http, process.env);
  const files = dataFilesOf(config, options.data ?? config.data);
  await lockHardware(config);
  const unlockStore = await lockStore(files.store);
  const log = createLog(options.log);
  const { logger } = log;
  const proxy = new MachineProxy(config, control);
  proxy.on('warning', (warning) => logger.warn({ event: 'warning' }, warning.en));
  // A large ladder takes seconds to check, so the log and the routes share one result.
  const ladder = checkedLadder(proxy.machine, config.program);
  if (config.program.ladder?.isShipped === false) {
    for (const warning of ladder.warnings) logger.warn({ event: 'ladder-warning' }, warning);
  }
  const app = await createServer(proxy, logger, token, ladder);
  const services = await startServices(app, proxy, files, logger, options.demoKeys);
  proveInBackground(proxy);
  warnOfPoorLinks(proxy);
  keepHeapSmall();
  const port = options.port ?? config.http.port;
  const what = `${proxy.machine.title.en}${config.wiring ? '' : ' (simulated)'}`;
  let url: string | null = null;
  // Fastify gets ready before the first scan, because a later pause could trip the watchdog.
  await app.ready();
  const listening = await keepListening(proxy, {
    code: 'http-not-listening',
    name: text('The web server', 'El servidor web'),
    async listen() {
      url = await listen(app, config.http.host, port);
      if (proxy.snapshot) logger.info({ event: 'listening', url }, `${what} is at ${url}`);
    },
  }).catch(async (error: unknown) => {
    await services.close();
    throw error;
  });

  proxy.once('status', () => {
    const where = url === null ? 'under control, with no page yet' : `at ${url}`;
    logger.info({ event: 'ready', url, controlPid: control.pid }, `${what} is ${where}`);
    notifySystemd(proxy, logger);
    if (config.wiring) void raisePriority(control.pid, logger);
    if (url !== null) options.onServing?.(proxy, Number(new URL(url).port || port));
    if (options.operator) {
      void proxy.request({ type: 'sim-action', action: { type: 'operator', on: true } });
    }
  });

  const exitStatus = await supervise(proxy, control, logger, { retained: services.retained });
  listening.close();
  await Promise.all([app.close(), services.close()]);
  await log.flush();
  unlockStore();
  proxy.emit('closed');
  return exitStatus;
}
