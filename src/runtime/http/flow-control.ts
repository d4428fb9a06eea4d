// Keeps any number of requests, and answers of any size, from delaying the supervisor's keep-alive.
import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { text } from '../../model/text.js';
import { nextTimeSlot, waitingForSlot } from '../supervisor/scheduler.js';
import { Refusal } from './request.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route waits behind no other request, and is never refused because others wait. */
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

/** Gives each request a time slot of its own, and sends a long answer one chunk to a slot. */
export function addFlowControl(app: FastifyInstance): void {
  app.addHook('onRequest', (request, reply, done) => {
    if (request.routeOptions.config.isUrgent) done();
    else if (waitingForSlot() < MAX_WAITING) void nextTimeSlot().then(() => done());
    else if (reply.raw.socket) done(new Refusal(429, BUSY));
    // A reply with no socket is pipelined. Node would parse the rest of such a burst in one go.
    else request.socket.destroy();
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
        await nextTimeSlot();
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
    // A pipelined request that waits behind another learns of the close only from the socket.
    socket.setMaxListeners(0).once('close', close);
    if (socket.destroyed) close();
  });
}

/** Sends JSON that is already serialised. */
export function sendJson(reply: FastifyReply, json: Buffer | Readable): FastifyReply {
  return reply.type('application/json; charset=utf-8').send(json);
}

function bytesOf(piece: string | Buffer): Buffer {
  return typeof piece === 'string' ? Buffer.from(piece) : piece;
}
