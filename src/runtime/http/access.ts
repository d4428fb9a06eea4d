import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { accessSchema, type Access } from '../api/status.js';
import type { HttpConfig } from '../../config/config.js';
import { text } from '../../model/text.js';
import { documented } from './openapi.js';
import { Refusal } from './request.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route reveals nothing about the machine, so it needs no token. */
    isPublic?: boolean;
    /** The route reveals passwords, so it needs the token even where other reads do not. */
    isSecret?: boolean;
  }
}

const SAFE_HEADERS = {
  'cache-control': 'no-store',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};
const UNKNOWN_HOST = text(
  'This host name is not known here. Add it to http.hostnames.',
  'Aquí no se conoce este nombre de equipo. Añádalo a http.hostnames.',
);
const OTHER_SITE = text(
  'Requests from other web sites are refused.',
  'Se rechazan las peticiones de otros sitios web.',
);
const NO_TOKEN = text(
  'This needs the token, as "Authorization: Bearer TOKEN".',
  'Hace falta el token, como "Authorization: Bearer TOKEN".',
);

const digest = (token: string): Buffer => createHash('sha256').update(token).digest();

/** Every request passes if no token is configured. */
function hasToken({ headers }: FastifyRequest, token: string | null): boolean {
  const [, given = ''] = /^Bearer +(.+)$/i.exec(headers.authorization ?? '') ?? [];
  return token === null || timingSafeEqual(digest(given), digest(token));
}

/** Lets the page learn that its token is wrong before a Stop is refused for it. */
export function accessRoutes(app: FastifyInstance, token: string | null): void {
  const { config } = documented('Whether this caller may give commands', {
    response: accessSchema,
  });
  app.get('/access', { config: { ...config, isPublic: true } }, (request): Access => ({
    mayCommand: hasToken(request, token),
  }));
}

/** Turns away other web sites, and callers without the token. */
export function restrictAccess(app: FastifyInstance, http: HttpConfig, token: string | null): void {
  const own = ['localhost', http.host, hostname(), `${hostname()}.local`, ...http.hostnames];
  const names = new Set(own.map((name) => name.toLowerCase()));

  // In DNS rebinding a site points its own name at this computer, but that name shows in Host.
  const isOurs = ({ hostname: name }: FastifyRequest): boolean =>
    names.has(name.toLowerCase()) || isIP(name.replace(/^\[|]$/g, '')) !== 0;

  const isAllowed = (request: FastifyRequest): boolean => {
    const { isPublic, isSecret } = request.routeOptions.config;
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    const isOpen = isRead && !isSecret && (isPublic || !http.protectReads);
    return isOpen || hasToken(request, token);
  };

  app.addHook('onRequest', (request, reply, done) => {
    void reply.headers(SAFE_HEADERS);
    if (!isOurs(request)) {
      done(new Refusal(403, UNKNOWN_HOST));
    } else if (isFromAnotherSite(request)) {
      done(new Refusal(403, OTHER_SITE));
    } else if (!isAllowed(request)) {
      void reply.header('www-authenticate', 'Bearer');
      done(new Refusal(401, NO_TOKEN));
    } else done();
  });
}

function isFromAnotherSite({ method, headers }: FastifyRequest): boolean {
  const { origin, host = '' } = headers;
  if (origin !== undefined) return origin.replace(/^https?:\/\//, '') !== host.toLowerCase();
  // Images and scripts are fetched with no Origin. A link is allowed: its site sees no answer.
  const isLink = method === 'GET' && headers['sec-fetch-dest'] === 'document';
  return !isLink && headers['sec-fetch-site']?.endsWith('-site') === true;
}
