import swagger from '@fastify/swagger';
import type { FastifyInstance, FastifySchema } from 'fastify';
import { z } from 'zod';
import { VERSION } from '../../config/package.js';
import { sendJson } from './flow-control.js';

/**
 * Describes a route for OpenAPI only. Each route checks its own input, to refuse in plain words.
 */
interface RouteDoc {
  readonly summary: string;
  readonly params?: z.ZodType;
  readonly query?: z.ZodType;
  readonly body?: z.ZodType;
  /** A schema for JSON, or else the media type. */
  readonly response: z.ZodType | string;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    doc?: RouteDoc;
  }
}

/** Route options that put a route in `/openapi.json`. */
export function documented(
  summary: string,
  doc: Omit<RouteDoc, 'summary'>,
): { config: { doc: RouteDoc } } {
  return { config: { doc: { summary, ...doc } } };
}

/** Call before adding routes. Building the document is slow, so it precedes the first scan. */
export async function openApi(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'cutpress', version: VERSION },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{}, { token: [] }],
    },
    transform: ({ url, route }) => {
      const doc = route.config?.doc;
      return { url, schema: doc ? schemaOf(doc) : { hide: true } };
    },
  });
  let json: Buffer;
  app.addHook('onReady', (done) => {
    json = Buffer.from(JSON.stringify(app.swagger()));
    done();
  });
  const doc = documented('This document', { response: z.looseObject({}) });
  app.get('/openapi.json', doc, (_, reply) => sendJson(reply, json));
}

function schemaOf({ summary, params, query, body, response }: RouteDoc): FastifySchema {
  const json = (schema: z.ZodType, io: 'input' | 'output' = 'input'): object => ({
    ...z.toJSONSchema(schema, { io, unrepresentable: 'any' }),
    $schema: undefined,
  });
  const content =
    typeof response === 'string'
      ? { [response]: { schema: { type: 'string' } } }
      : { 'application/json': { schema: json(response, 'output') } };
  return {
    summary,
    ...(params && { params: json(params) }),
    ...(query && { querystring: json(query) }),
    ...(body && { body: json(body) }),
    response: {
      200: { description: summary, content },
      default: { description: 'A refusal', ...json(z.object({ error: z.string() })) },
    },
  };
}
