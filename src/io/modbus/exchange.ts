import { text, verbatim, type Text } from '../../model/text.js';
import { DeviceError, noReplyIn } from '../device.js';
import type { Framing } from './frames.js';
import type { Query } from './query.js';

/** The buffer has room for an echo, a late reply and the longest frame. */
const MOST_RECEIVED_BYTES = 1024;
const MOST_SHOWN_BYTES = 32;
const NOTHING: Buffer = Buffer.alloc(0);

/** One request on the wire, and all the bytes that have been received since. */
export class Exchange<Result = unknown> {
  readonly sent: Buffer;
  private received: Buffer;
  /** The request before this one, if that went unanswered. */
  private readonly unanswered: Buffer | null;
  private lateReply: Buffer | null;

  /** `before` is the last exchange on the line, if it was given up. */
  constructor(
    private readonly query: Query<Result>,
    private readonly framing: Framing,
    before: Exchange | null,
  ) {
    this.sent = framing.wrap(query.frame);
    this.unanswered = before?.sent ?? null;
    this.lateReply = before?.replyTo(before.sent) ?? null;
    // On Modbus TCP, part of a late reply may have arrived already, so its bytes are kept.
    this.received = before && framing.isNumbered ? before.received : NOTHING;
  }

  /** Returns null until the reply is whole. Throws a `DeviceError` if it is not a valid answer. */
  take(data: Buffer): { result: Result } | null {
    const received = this.received.length > 0 ? Buffer.concat([this.received, data]) : data;
    try {
      const reply = this.framing.replyIn(received, this.sent);
      if (reply) return { result: this.query.read(reply) };
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      throw this.failure(error.kind, error.words, received);
    }
    this.keepReceived(data);
    return null;
  }

  keepReceived(data: Buffer): void {
    this.received = Buffer.concat([this.received, data]).subarray(-MOST_RECEIVED_BYTES);
  }

  /** Classifies a time-out: nothing came, an earlier request's reply came late, or garbage came. */
  timedOut(timeoutMs: number): DeviceError {
    const { received, sent, unanswered } = this;
    const summary = noReplyIn(timeoutMs);
    const late = this.lateReply ?? (unanswered && this.replyTo(unanswered));
    if (late) {
      const came = hex(late);
      const both = text(
        `${summary.en}, and then ${came.en} came`,
        `${summary.es}, y después llegó ${came.es}`,
      );
      return this.failure('late', both, received);
    }
    const isSilent = received.length === 0 || received.equals(sent);
    return this.failure(isSilent ? 'timeout' : 'garbled', summary, received);
  }

  private replyTo(sent: Buffer): Buffer | null {
    try {
      return this.framing.replyIn(this.received, sent);
    } catch {
      return null;
    }
  }

  private failure(kind: DeviceError['kind'], summary: Text, received: Buffer): DeviceError {
    const { frame } = this.query;
    const [unit, code, address] = [frame.readUInt8(), frame.readUInt8(1), frame.readUInt16BE(2)];
    const [sent, got] = [hex(this.sent), hex(received)];
    return new DeviceError(
      kind,
      text(
        `${summary.en}; unit ${unit}, function ${code}, address ${address}: sent ${sent.en}, heard ${got.en}`,
        `${summary.es}; unidad ${unit}, función ${code}, dirección ${address}: enviado ${sent.es}, recibido ${got.es}`,
      ),
    );
  }
}

function hex(bytes: Buffer): Text {
  const shown = bytes.toString('hex', 0, MOST_SHOWN_BYTES).toUpperCase().match(/../g);
  if (!shown) return text('nothing', 'nada');
  return verbatim([...shown, ...(bytes.length > MOST_SHOWN_BYTES ? ['…'] : [])].join(' '));
}
