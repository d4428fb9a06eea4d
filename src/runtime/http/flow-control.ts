// Keeps any number of requests, and answers of any size, from delaying the supervisor's keep-alive.
import type { Socket } from 'node:net';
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
/** Node parses a connection's pipelined requests in one go, and ends them all in one go when it closes. */
const MAX_PIPELINED = 32;
const CHUNK_BYTES = 64 * 1024;
const STALL_LIMIT_MS = 60_000;
const BUSY = text(
  `${MAX_WAITING} requests are waiting already. Ask less often.`,
  `Ya hay ${MAX_WAITING} peticiones en espera. Pregunte con menos frecuencia.`,
);

/** Gives each request a time slot of its own, and sends a long answer one chunk to a slot. */
export function addFlowControl(app: FastifyInstance): void {
  const unanswered = new WeakMap<object, number>();
  app.addHook('onRequest', ({ socket, routeOptions }, reply, done) => {
    const count = (by: number): void =>
      void unanswered.set(socket, (unanswered.get(socket) ?? 0) + by);
    if ((unanswered.get(socket) ?? 0) >= MAX_PIPELINED) {
      drop(socket);
      return;
    }
    count(1);
    reply.raw.once('close', () => count(-1));
    if (routeOptions.config.isUrgent) done();
    else if (waitingForSlot() >= MAX_WAITING) done(new Refusal(429, BUSY));
    else void nextTimeSlot().then(() => done());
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

/**
 * Node goes on parsing what it has read from a destroyed socket, which may be 1,500 requests. It has no
 * public way to stop that, but its parser gives up when `onIncoming` returns -1.
 */
function drop(socket: Socket & { parser?: { onIncoming(): number } | null }): void {
  if (socket.parser) socket.parser.onIncoming = () => -1;
  socket.destroy();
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
