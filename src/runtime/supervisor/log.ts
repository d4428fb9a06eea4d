import { createWriteStream, fstatSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { pino, type Logger } from 'pino';
import { capital, printable, sentence } from '../../model/text.js';
import type { MachineEvent } from '../control/event-detector.js';
import { report } from '../../model/fault.js';
import { asWritten } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { phrasesOf } from '../../scan/production.js';

export type LogFormat = 'text' | 'json';

const MAX_UNWRITTEN_BYTES = 256 * 1024;
const FLUSH_LIMIT_MS = 500;

const ignore = (): void => undefined;

interface Log {
  readonly logger: Logger;
  /** Waits for unwritten lines, but only briefly, in case the reader has gone. */
  flush(): Promise<void>;
}

/** A log that never blocks. While its reader does not keep up, lines are dropped and counted. */
export function createLog(format: LogFormat, out: Writable = nonBlockingStdout()): Log {
  let dropped = 0;
  out.off('error', ignore).on('error', ignore);

  const write = (line: string): void => {
    if (out.writableLength > MAX_UNWRITTEN_BYTES) {
      dropped++;
      return;
    }
    out.write(format === 'json' ? line : readable(line));
    if (dropped === 0) return;
    const lines = dropped;
    dropped = 0;
    logger.warn({ lines }, `${lines} log lines were dropped because nothing was reading them.`);
  };
  const formatters = { level: (level: string) => ({ level }) };
  const timestamp = pino.stdTimeFunctions.isoTime;
  const logger = pino({ base: null, formatters, timestamp }, { write });

  const flush = async (): Promise<void> => {
    await Promise.race([new Promise((resolve) => out.write('', resolve)), sleep(FLUSH_LIMIT_MS)]);
  };
  return { logger, flush };
}

function readable(line: string): string {
  const { time, level, msg } = JSON.parse(line) as Record<'time' | 'level' | 'msg', string>;
  const clock = new Date(time).toTimeString().slice(0, 8);
  return `${clock}  ${level === 'info' ? '' : `${level.toUpperCase()}  `}${printable(msg)}\n`;
}

/** Node writes to pipes in the background, but blocks on files and terminals. */
function nonBlockingStdout(): Writable {
  const { stdout } = process;
  if (fstatSync(stdout.fd).isFile()) return createWriteStream('', { fd: stdout.fd });
  const { _handle: terminal } = stdout as { _handle?: { setBlocking?(on: boolean): void } };
  if (stdout.isTTY && process.platform === 'linux') terminal?.setBlocking?.(false);
  return stdout;
}

type Line = [level: 'info' | 'warn' | 'error', sentence: string, fields?: object];

/** Writes one log line for an event: a sentence for people, and its fields for programs. */
export function logEvent(logger: Logger, machine: Machine, event: MachineEvent): void {
  const [level, words, fields] = lineFor(machine, event);
  logger[level]({ event: event.type, ...fields }, words);
}

function lineFor(machine: Machine, event: MachineEvent): Line {
  switch (event.type) {
    case 'started':
      return ['info', 'Started.'];
    case 'reset':
      return ['info', 'Fault cleared.'];
    case 'stopped':
      return ['info', `Stopped: ${event.reason}.`, { reason: event.reason }];
    case 'cycle': {
      const { outcome, durationMs, stepsMs } = event.cycle;
      const how = outcome === 'done' ? `${event.parts} made in` : 'left unfinished after';
      const words = `${capital(machine.part.en)} ${how} ${(durationMs / 1000).toFixed(2)} s.`;
      return ['info', words, { outcome, parts: event.parts, durationMs, stepsMs }];
    }
    case 'fault': {
      const fault = report(event.fault, 'en');
      const words = `Fault ${fault.code}: ${sentence(fault.cause)} ${sentence(fault.remedy)}`;
      return ['error', words, { fault, step: event.step }];
    }
    case 'refused': {
      const advice = event.waitingFor.map((key) => phrasesOf(machine)[key]?.en ?? key);
      return ['warn', `Not started. ${advice.join(' ')}`, { waitingFor: event.waitingFor }];
    }
    case 'job': {
      const job = asWritten(machine.job, event.job);
      const values = Object.entries(job).map(([key, value]) => `${key} ${value ?? ''}`);
      return ['info', `New job: ${values.join(', ')}.`, { job }];
    }
  }
}
