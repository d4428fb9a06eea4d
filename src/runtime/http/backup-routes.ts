import type { FastifyInstance } from 'fastify';
import { backupName, type Backups } from '../backup/backups.js';
import { text } from '../../model/text.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { languageQuery, Refusal, refuseWith } from './request.js';
import { documented } from './openapi.js';
import { streamOf, whenClosed } from './flow-control.js';

const IN_USE = text(
  'A backup is being downloaded already. Wait for it to end.',
  'Ya se está descargando una copia de seguridad. Espere a que termine.',
);
const ONLY_DEMO = text(
  'This configuration has a token, which a demo does not ask for. Use "cutpress backup".',
  'Esta configuración tiene una clave, y una demo no la pide. Use "cutpress backup".',
);
const NOT_MADE = text('The backup could not be made:', 'No se pudo hacer la copia de seguridad:');

export function backupRoutes(app: FastifyInstance, proxy: MachineProxy, backups: Backups): void {
  const { config } = documented('The configuration and all the data, for `cutpress restore`', {
    query: languageQuery,
    response: 'application/gzip',
  });
  let isInUse = false;

  app.get(
    '/backup',
    { config: { ...config, isSecret: true }, exposeHeadRoute: false },
    async (_, reply) => {
      if (!backups.isPossible) throw new Refusal(409, ONLY_DEMO);
      if (isInUse) throw new Refusal(429, IN_USE);
      isInUse = true;
      const closed = whenClosed(reply);
      void closed.then(() => (isInUse = false));
      const contents = await backups.download(closed).catch(refuseWith(503, NOT_MADE));
      // A machine's name may have letters that a header cannot carry.
      const name = backupName(proxy.machine.name, Date.now()).replace(/[^\w.-]/g, '_');
      return reply
        .type('application/gzip')
        .header('content-disposition', `attachment; filename="${name}"`)
        .send(streamOf(reply, contents));
    },
  );
}
