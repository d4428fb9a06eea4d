import type { AddressInfo } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { ListenError } from '../supervisor/listening.js';

const SETTINGS = { host: 'http.host', port: 'http.port / --port' };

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
