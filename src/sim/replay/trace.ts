import type { Machine } from '../../model/machine.js';
import type { Recording } from '../../scan/recorder/recording.js';
import { stepsIn } from '../../scan/recorder/steps.js';
import { timeOf } from '../../scan/recorder/trace-buffer.js';
import { eachChangeIn } from './replay.js';

const ITEMS_A_PIECE = 1000;

/** A recording's trace as JSON, in pieces: inputs that chatter can make a million changes. */
export function* traceJson(machine: Machine, recording: Recording): Generator<string> {
  const fromMs = recording.start.atMs;
  const toMs = timeOf(recording.scans.at(-1) ?? fromMs);
  yield `{"fromMs":${fromMs},"toMs":${toMs},"changes":`;
  yield* listJson(eachChangeIn(machine, recording));
  yield ',"steps":';
  yield* listJson(stepsIn(recording));
  yield '}';
}

function* listJson(items: Iterable<object>): Generator<string> {
  let piece = '[';
  let count = 0;
  for (const item of items) {
    piece += (count > 0 ? ',' : '') + JSON.stringify(item);
    if (++count % ITEMS_A_PIECE > 0) continue;
    yield piece;
    piece = '';
  }
  yield `${piece}]`;
}
