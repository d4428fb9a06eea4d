import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { text } from '../../model/text.js';
import { metricsRoutes } from '../http/metrics-routes.js';
import { metricsOf } from '../integrations/metrics.js';
import { ModbusServer } from '../integrations/modbus-server.js';
import type { Records } from '../records/records.js';
import { keepListening } from '../supervisor/listening.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import type { Service } from './service.js';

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
