import type { Description } from '../../model/description.js';
import { verbatim } from '../../model/text.js';
import { refusal, type Source } from '../files/problems.js';
import { Cycle } from './cycle.js';
import { readHoming } from './homing.js';
import { readJob } from './job.js';
import { Reader, tidy, whyNotAName } from './reader.js';
import { readRules } from './rules.js';
import { descriptionSchema, type Written } from './schema.js';
import { readSignals } from './signals.js';
import { readStart } from './start.js';
import { walk } from './walk.js';

/** Throws a `UserError` that lists the mistakes, each with its line and its remedy. */
export function readDescription(source: Source): Description {
  const reader = new Reader();
  const given = reader.parse(descriptionSchema, source.data, []);
  if (!given) throw refusal(source, reader.problems);

  const name = tidy(given.name);
  const mistake = whyNotAName(name, 'machine');
  if (mistake) reader.complain(['name'], mistake);
  const signals = readSignals(reader, given, Object.keys(source.data as object));
  const job = readJob(reader, given);
  const cycle = new Cycle(reader, signals, job);
  const hasCycle = given.cycle !== undefined;
  if (hasCycle) cycle.read(given.cycle, ['cycle']);
  const { steps, blocks, paths } = cycle;

  const description: Description = {
    name,
    title: given.title ?? verbatim(name),
    ...signals,
    job,
    start: readStart(reader, given, signals, steps),
    steps,
    blocks,
    again: reader.condition(given.again, ['again']) ?? false,
    homing: hasCycle ? readHoming(reader, given, signals, steps) : [],
    rules: readRules(reader, given, signals),
    count: reader.condition(given.count, ['count']) ?? null,
    written: source.data,
  };
  checkParts(reader, given, description);
  if (hasCycle && reader.problems.length === 0) walk(reader, description, paths);
  if (reader.problems.length > 0) throw refusal(source, reader.problems);
  return description;
}

/** Keys that mean something only with a cycle, or only without one. */
function checkParts(reader: Reader, given: Written, { outputs }: Description): void {
  if (outputs.length === 0) {
    reader.complain([], 'this machine switches nothing. Give it cylinders or outputs.');
  }
  if (given.cycle !== undefined) {
    const message = 'with a cycle, a part counts when its last step ends. Take this out.';
    if (given.count !== undefined) reader.complain(['count'], message);
    return;
  }
  const message = 'this needs a cycle. Add one, or leave this to the ladder.';
  for (const key of ['again', 'home'] as const) {
    if (given[key] !== undefined) reader.complain([key], message);
  }
}
