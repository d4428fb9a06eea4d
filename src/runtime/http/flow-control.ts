// However many requests come, and however large their answers, the supervisor keeps its beat.
import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { text } from '../../model/text.js';
import { takeTurn, turnsAwaited } from '../supervisor/scheduler.js';
import { Refusal } from './request.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** It waits behind no other request, and is never turned away for them. */
    isUrgent?: boolean;
  }
}

export const MAX_WAITING = 2000;
const CHUNK_BYTES = 64 * 1024;
const STALL_LIMIT_MS = 60_000;
const BUSY = text(
  `${MAX_WAITING} requests are waiting already. Ask less often.`,
  `Ya hay ${MAX_WAITING} peticiones en espera. Pregunte con menos frecuencia.`,
);

/** Each request is taken in a turn of its own, and a long answer is sent a chunk to a turn. */
export function pace(app: FastifyInstance): void {
  app.addHook('onRequest', (request, _, done) => {
    if (request.routeOptions.config.isUrgent) done();
    else if (turnsAwaited() >= MAX_WAITING) done(new Refusal(429, BUSY));
    else void takeTurn().then(() => done());
  });

  app.addHook('onSend', (request, reply, payload, done) => {
    const isWhole = typeof payload === 'string' || Buffer.isBuffer(payload);
    if (!isWhole || payload.length <= CHUNK_BYTES || request.method === 'HEAD') {
      done(null, payload);
      return;
    }
    const bytes = bytesOf(payload);
    void reply.header('content-length', bytes.length);
    done(null, streamOf(reply, [bytes]));
  });
}

/** A body whose pieces are made as the client takes them. A client that stops reading is dropped. */
export function streamOf(
  reply: FastifyReply,
  pieces: Iterable<string | Buffer> | AsyncIterable<string | Buffer>,
): Readable {
  const stall = setTimeout(() => reply.raw.destroy(), STALL_LIMIT_MS).unref();
  void whenClosed(reply).then(() => clearTimeout(stall));
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const piece of pieces) {
      if (reply.request.method === 'HEAD') return;
      const bytes = bytesOf(piece);
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        await takeTurn();
        stall.refresh();
        yield bytes.subarray(at, at + CHUNK_BYTES);
      }
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}

/** Resolves once the answer is sent or the client has gone, which may have happened already. */
export function whenClosed({ raw, request: { socket } }: FastifyReply): Promise<void> {
  return new Promise((resolve) => {
    const close = (): void => {
      socket.off('close', close);
      resolve();
    };
    raw.once('close', close);
    // A request that waits behind another on its connection hears of the end only from the socket.
    socket.setMaxListeners(0).once('close', close);
    if (socket.destroyed) close();
  });
}

/** For JSON that is text already. */
export function sendJson(reply: FastifyReply, json: Buffer | Readable): FastifyReply {
  return reply.type('application/json; charset=utf-8').send(json);
}

function bytesOf(piece: string | Buffer): Buffer {
  return typeof piece === 'string' ? Buffer.from(piece) : piece;
}
