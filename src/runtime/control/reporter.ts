import type { MachineEvent } from './event-detector.js';
import type { Report } from './messages.js';

const MAX_UNSENT_REPORTS = 4;
const MAX_QUEUED_EVENTS = 10_000;

/**
 * The bounded queue to the supervisor. While the supervisor is not reading, only events are kept.
 */
export class Reporter {
  private events: MachineEvent[] = [];
  private lostEvents = 0;
  private changed = true;
  private unsent = 0;
  private sentAtMs = -Infinity;

  constructor(
    private readonly keepAliveMs: number,
    private readonly latest: () => Pick<Report, 'snapshot' | 'segments' | 'memory'>,
    private readonly send: (report: Report, sent: () => void) => void,
  ) {}

  noteChange(): void {
    this.changed = true;
  }

  noteEvent(event: MachineEvent): void {
    this.changed = true;
    if (this.events.length < MAX_QUEUED_EVENTS) this.events.push(event);
    else this.lostEvents++;
  }

  /** Sends a report if something has changed or a keep-alive is due. */
  flush(nowMs: number): void {
    const { changed, events, lostEvents } = this;
    if (!changed && nowMs - this.sentAtMs < this.keepAliveMs) return;
    if (this.unsent >= MAX_UNSENT_REPORTS) return;
    this.unsent++;
    this.sentAtMs = nowMs;
    this.changed = false;
    this.events = [];
    this.lostEvents = 0;
    const report = { ...this.latest(), changed, events, lostEvents };
    this.send({ type: 'report', ...report }, () => this.unsent--);
  }
}
