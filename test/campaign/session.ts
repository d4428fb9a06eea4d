import { configFrom } from '../../src/config/load.js';
import { listableSignals } from '../../src/config/signal-names.js';
import { asWritten } from '../../src/model/fields.js';
import type { LadderFile } from '../../src/model/program.js';
import { signalSpecs } from '../../src/model/signals.js';
import { machineOf } from '../../src/machines/index.js';
import { RandomOperator } from './random-operator.js';
import { anyDescribed } from './described-subjects.js';
import { inTurn, Random } from './random.js';
import { MonitoredRun } from './monitored-run.js';
import { SUBJECTS, type Subject } from './subjects.js';

const SESSION_MS = 30 * 60_000;
export const DEFAULT_SCAN_MS = 2;
/** Null stands for a described machine. The weights add up to 24, so that is a quarter. */
const MACHINES = [...SUBJECTS, [null, 6]] as const;
/**
 * 7 seeds in 25 run at the default scan. The others run at longer ones, which take less time to
 * simulate. 24 and 25 share no factor, so in 600 seeds every kind of machine has that share.
 */
const IS_DEFAULT_SCAN = [
  [true, 7],
  [false, 18],
] as const;
/** `[logic, weight]`. A ladder takes the longest to simulate, so it is chosen least. */
const LOGICS = [
  ['statechart', 8],
  ['ladder', 1],
  ['both', 1],
] as const;

interface Given {
  readonly subject?: Subject;
  readonly isDescribed?: boolean;
  readonly scansMs?: Subject['longScansMs'];
  readonly ladder?: LadderFile;
  readonly lagMs?: number;
}

/** Runs one machine from power-up until `forMs` or the first breach. The seed makes every choice. */
export function runSession(seed: number, forMs = SESSION_MS, given: Given = {}) {
  const random = new Random(seed);
  const builtIn = given.isDescribed ? null : inTurn(seed, MACHINES);
  const subject = given.subject ?? builtIn ?? anyDescribed(random);
  const scansMs =
    given.scansMs ??
    (inTurn(seed, IS_DEFAULT_SCAN) ? [[DEFAULT_SCAN_MS, 1] as const] : subject.longScansMs);
  const own = subject.described ?? { machine: subject.machine };
  const machine = machineOf(configFrom(own).program);
  const specs = signalSpecs(machine);
  const options = listableSignals(machine).filter(
    (name) => specs[name].optional && random.chance(0.6),
  );
  const usual = configFrom({
    logic: random.weighted(LOGICS),
    ...own,
    scan: `${random.weighted(scansMs)}ms`,
    debounce: `${random.pick([0, 5, 5, 10])}ms`,
    fitted: options.filter((name) => options.includes(machine.inputs.specs[name]?.needs ?? name)),
    settings: subject.settings ?? {},
    ...(random.chance(0.8) && { job: asWritten(machine.job, subject.job(random)) }),
  });
  const { ladder, lagMs } = given;
  const config = ladder
    ? { ...usual, program: { ...usual.program, logic: 'ladder', ladder } }
    : usual;

  const run = new MonitoredRun(subject, config);
  if (lagMs) run.make({ type: 'lag', forMs: lagMs });
  const operator = new RandomOperator(run, random);
  operator.powerUp();
  while (run.sim.nowMs < forMs && !run.breach) operator.round();

  run.finish();
  const hours = run.sim.nowMs / 3_600_000;
  run.counters.add(
    'hours by machine',
    [
      ...(subject.described ? ['described'] : []),
      machine.name,
      ...Object.values(subject.settings ?? {}),
    ].join(' '),
    hours,
  );
  run.counters.add('hours by logic', config.program.logic, hours);
  run.counters.add('hours by scan', `${config.program.scanMs} ms`, hours);
  return run;
}
