import { dirname } from 'node:path';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { Backups } from '../backup/backups.js';
import type { BackupSource } from '../backup/make.js';
import type { Config } from '../../config/config.js';
import type { Retained } from '../../scan/controller.js';
import { backupRoutes } from '../http/backup-routes.js';
import { recordRoutes } from '../http/record-routes.js';
import { maintenanceRoutes, wearRoutes } from '../http/maintenance-routes.js';
import { operatorRoutes } from '../http/operator-routes.js';
import { recipeRoutes } from '../http/job-routes.js';
import { recordingRoutes } from '../http/recording-routes.js';
import { summaryRoutes } from '../http/summary-routes.js';
import { dataFilesIn, type DataFiles } from '../records/data-files.js';
import { watchDrift } from '../records/drift.js';
import { isStoreGone, Keeper } from '../records/retain-store.js';
import { rememberNames } from '../records/column-names.js';
import { openRecords, type Records } from '../records/records.js';
import { watchToolLife } from '../records/tool-life.js';
import { Recordings } from '../supervisor/recordings.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { text } from '../../model/text.js';
import { metricsRoutes } from '../http/status-routes.js';
import { metricsOf } from '../integrations/metrics.js';
import { ModbusServer } from '../integrations/modbus-server.js';
import { keepListening } from '../supervisor/listening.js';

export interface Service {
  close(): Promise<void>;
}

export function dataFilesOf({ program, wiring }: Config, folder: string): DataFiles {
  return dataFilesIn(folder, program.machine, !wiring);
}

/** Starts all that follows the machine without controlling it, and adds its routes. */
export async function startServices(
  app: FastifyInstance,
  proxy: MachineProxy,
  files: DataFiles,
  logger: Logger,
  /** What a backup is to hold as the configuration. */
  config: BackupSource['config'] | null = proxy.config.file,
): Promise<Service & { readonly retained: Retained }> {
  const recordings = new Recordings(proxy, files.recordings);
  recordingRoutes(app, proxy, recordings);
  const storeIsGone = isStoreGone(files);
  const records = await openRecords(proxy, files.store, logger);
  rememberNames(records, proxy.machine);
  recordRoutes(app, proxy, records, recordings);
  const keeper = new Keeper(proxy, records, files, logger);
  const retained = await keeper.recall(storeIsGone);
  summaryRoutes(app, proxy, records);
  recipeRoutes(app, proxy, records);
  operatorRoutes(app, records);
  const backups = new Backups(proxy, records, { config, data: dirname(files.store) }, logger);
  backupRoutes(app, proxy, backups);
  maintenanceRoutes(app, proxy, records, backups);
  watchToolLife(proxy, records);
  const drift = await watchDrift(proxy, records);
  wearRoutes(app, drift);
  const services: Service[] = [recordings, records, drift, keeper, backups];
  try {
    services.push(...(await startPeers(app, proxy, records, logger)));
  } catch (error) {
    // The store's thread would keep a refused start from ending.
    await records.close();
    throw error;
  }

  return {
    retained,
    async close() {
      for (const service of services.toReversed()) await service.close();
    },
  };
}

/** Starts what the plant's own systems talk to. */
export async function startPeers(
  app: FastifyInstance,
  proxy: MachineProxy,
  records: Records,
  logger: Logger,
): Promise<Service[]> {
  const { modbusServer, mqtt } = proxy.config;
  const services: Service[] = [];
  metricsRoutes(app, metricsOf(proxy, records));
  if (modbusServer) {
    const server = new ModbusServer(proxy, records);
    const listening = await keepListening(proxy, {
      code: 'modbus-not-listening',
      name: text('The Modbus server', 'El servidor Modbus'),
      async listen() {
        const port = await server.listen(modbusServer);
        logger.info({ event: 'modbus', port }, `The register map is on Modbus TCP port ${port}.`);
      },
    });
    services.push(server, listening);
  }
  if (mqtt) {
    // Loaded before the first scan: later, the pause could trip the watchdog.
    const { MqttPublisher } = await import('../integrations/mqtt.js');
    services.push(new MqttPublisher(proxy, records, mqtt));
  }
  return services;
}
