import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { packagePath } from '../../config/package.js';
import { coalesced } from '../supervisor/scheduler.js';

const FOLDER = packagePath('dist/page');
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
/** The page can reach nothing but this runtime. */
const POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; base-uri 'none'; frame-ancestors 'none'";

/** Serves the operator page. Each built file has its own route, so no request names a path. */
export function pageRoutes(app: FastifyInstance): void {
  for (const name of readdirSync(FOLDER)) {
    const isIndex = name === 'index.html';
    const read = coalesced(() => readFile(join(FOLDER, name)));
    let packed: Buffer | undefined;
    const readPacked = coalesced(async () => (packed ??= await promisify(gzip)(await read())));

    app.get(
      isIndex ? '/' : `/${name}`,
      { config: { isPublic: true } },
      async ({ headers }, reply) => {
        void reply.type(TYPES[extname(name)] ?? 'application/octet-stream').headers({
          'content-security-policy': POLICY,
          // The other files have a hash of their contents in their names.
          'cache-control': isIndex ? 'no-cache' : 'max-age=31536000, immutable',
          vary: 'accept-encoding',
        });
        if (!headers['accept-encoding']?.includes('gzip')) return read();
        const body = await readPacked();
        void reply.header('content-encoding', 'gzip');
        return body;
      },
    );
  }
}
