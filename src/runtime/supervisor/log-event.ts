import type { Logger } from 'pino';
import type { MachineEvent } from '../control/event-detector.js';
import { report } from '../../model/fault.js';
import { asWritten } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { phrasesOf } from '../../scan/production.js';
import { capital } from '../../model/text.js';

type Line = [level: 'info' | 'warn' | 'error', sentence: string, fields?: object];

/** Writes one log line for an event: a sentence for people, and its fields for programs. */
export function narrate(logger: Logger, machine: Machine, event: MachineEvent): void {
  const [level, sentence, fields] = lineFor(machine, event);
  logger[level]({ event: event.type, ...fields }, sentence);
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
      const sentence = `${capital(machine.part.en)} ${how} ${(durationMs / 1000).toFixed(2)} s.`;
      return ['info', sentence, { outcome, parts: event.parts, durationMs, stepsMs }];
    }
    case 'fault': {
      const fault = report(event.fault, 'en');
      const sentence = `Fault ${fault.code}: ${fault.cause} ${fault.remedy}`;
      return ['error', sentence, { fault, step: event.step }];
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
