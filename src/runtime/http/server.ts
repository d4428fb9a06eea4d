import type { AddressInfo } from 'node:net';
import rateLimit from '@fastify/rate-limit';
import { fastify, type FastifyError, type FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Ladder } from '../api/index.js';
import { text } from '../../model/text.js';
import { checkedLadder } from '../../logic/warnings.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { ListenError } from '../supervisor/listening.js';
import { accessRoutes, restrictAccess } from './access.js';
import { commandRoutes } from './command-routes.js';
import { MAX_BODY_BYTES, noSuchRoute, Refusal, sendError } from './request.js';
import { eventRoutes, statusRoutes } from './status-routes.js';
import { jobRoutes } from './job-routes.js';
import { logicRoutes } from './logic-routes.js';
import { machineRoutes } from './machine-routes.js';
import { openApi } from './openapi.js';
import { addFlowControl } from './flow-control.js';
import { pageRoutes } from './page-routes.js';
import { simRoutes } from './sim-routes.js';

const REQUEST_LIMIT_MS = 10_000;
const SETTINGS = { host: 'http.host', port: 'http.port / --port' };

export async function createServer(
  proxy: MachineProxy,
  logger: Logger,
  token: string | null,
  ladder: Ladder = checkedLadder(proxy.machine, proxy.config.program),
): Promise<FastifyInstance> {
  const { http, wiring } = proxy.config;
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    // An overlong name must reach its route, so that the refusal can state the limit.
    routerOptions: { maxParamLength: 2000 },
    requestTimeout: REQUEST_LIMIT_MS,
    // Node checks for late requests only at this interval, and only once their headers are overdue.
    http: { headersTimeout: REQUEST_LIMIT_MS, connectionsCheckingInterval: 1000 },
    forceCloseConnections: true,
    frameworkErrors: sendError,
  });

  app.setErrorHandler<FastifyError>((error, request, reply) => {
    const { statusCode = 500, message, stack } = error;
    if (statusCode === 500) logger.error({ stack }, `A request failed: ${message}`);
    sendError(error, request, reply);
  });
  app.setNotFoundHandler(noSuchRoute);

  addFlowControl(app);
  restrictAccess(app, http, token);
  if (http.rateLimit > 0) {
    const tooMany = text(
      `Over the limit of ${http.rateLimit} requests a second from one address.`,
      `Se supera el límite de ${http.rateLimit} peticiones por segundo desde una dirección.`,
    );
    await app.register(rateLimit, {
      max: http.rateLimit,
      timeWindow: 1000,
      errorResponseBuilder: () => new Refusal(429, tooMany),
    });
  }
  await openApi(app);

  pageRoutes(app);
  accessRoutes(app, token);
  machineRoutes(app, proxy);
  logicRoutes(app, proxy, ladder);
  statusRoutes(app, proxy);
  eventRoutes(app, proxy);
  commandRoutes(app, proxy);
  jobRoutes(app, proxy);
  if (!wiring) simRoutes(app, proxy);
  return app;
}

/** Resolves with the URL to open. */
export async function listen(app: FastifyInstance, host: string, port: number): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    throw new ListenError(error, { host, port }, SETTINGS);
  }
  const address = app.server.address() as AddressInfo;
  return `http://${host.includes(':') ? `[${host}]` : host}:${address.port}`;
}
