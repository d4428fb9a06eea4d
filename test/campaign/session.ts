import { configFrom } from '../../src/config/load.js';
import { listableSignals } from '../../src/config/signal-names.js';
import { asWritten } from '../../src/core/fields.js';
import type { LadderFile } from '../../src/core/program.js';
import { signalSpecs } from '../../src/core/signals.js';
import { machineNamed } from '../../src/machines/index.js';
import { Crew } from './crew.js';
import { Random } from './random.js';
import { Rig } from './rig.js';
import { SUBJECTS, type Subject } from './subjects.js';

const SESSION_MS = 30 * 60_000;
/** `[logic, weight]`. A ladder scan costs the most. */
const LOGICS = [
  ['statechart', 8],
  ['ladder', 1],
  ['both', 1],
] as const;

interface Given {
  readonly subject?: Subject;
  readonly ladder?: LadderFile;
  readonly lagMs?: number;
}

/** One machine from power-up, to the end of its time or the first breach. The seed decides all. */
export function runSession(seed: number, forMs = SESSION_MS, given: Given = {}) {
  const random = new Random(seed);
  const subject = given.subject ?? random.weighted(SUBJECTS);
  const machine = machineNamed(subject.machine);
  const specs = signalSpecs(machine);
  const options = listableSignals(machine).filter(
    (name) => specs[name].optional && random.chance(0.6),
  );
  const usual = configFrom({
    machine: machine.name,
    logic: random.weighted(LOGICS),
    scan: `${random.weighted(subject.scansMs)}ms`,
    debounce: `${random.pick([0, 5, 5, 10])}ms`,
    fitted: options.filter((name) => options.includes(machine.inputs.specs[name]?.needs ?? name)),
    settings: subject.settings ?? {},
    ...(random.chance(0.8) && { job: asWritten(machine.job, subject.job(random)) }),
  });
  const { ladder, lagMs } = given;
  const config = ladder
    ? { ...usual, program: { ...usual.program, logic: 'ladder', ladder } }
    : usual;

  const rig = new Rig(subject, config);
  if (lagMs) rig.make({ type: 'lag', forMs: lagMs });
  const crew = new Crew(rig, random);
  crew.powerUp();
  while (rig.bench.nowMs < forMs && !rig.breach) crew.round();

  rig.finish();
  const hours = rig.bench.nowMs / 3_600_000;
  rig.tally.add(
    'hours by machine',
    [machine.name, ...Object.values(subject.settings ?? {})].join(' '),
    hours,
  );
  rig.tally.add('hours by logic', config.program.logic, hours);
  rig.tally.add('hours by scan', `${config.program.scanMs} ms`, hours);
  return rig;
}
