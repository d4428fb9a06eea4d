import { shippedLadder } from '../../src/config/ladder.js';
import { configFrom } from '../../src/config/load.js';
import { machineNamed, machineOf } from '../../src/machines/index.js';
import { mutantsOf } from '../verify/mutants.js';
import { randomProgram } from '../verify/programs.js';
import { described, example } from './described-subjects.js';
import { Random } from './random.js';
import { DEFAULT_SCAN_MS, runSession } from './session.js';
import { SUBJECTS } from './subjects.js';

const SESSION_MS = 5 * 60_000;
const EXPORTED = ['clamp-and-stamp', 'drill', 'brick-press', 'sorter', 'hydraulic-press'];
/** A configuration must name a program, which `runMutant` then replaces. */
const ANY_LADDER = 'config/machines/mixer.awl';
const TIMER_WRITERS = 60;

/** Every mutant of the shipped ladders, each with the machine that it is for. */
export function builtInMutants() {
  const names = new Set(SUBJECTS.map(([{ machine }]) => machine));
  return [...names].flatMap((machine) =>
    mutantsOf(shippedLadder(machineNamed(machine)).source).map((mutant) => ({
      machine,
      ...mutant,
    })),
  );
}

/** Every mutant of five examples' exported ladders. */
export function describedMutants() {
  return EXPORTED.flatMap((machine) => {
    const subject = example(machine, true);
    const { source } = shippedLadder(machineOf(configFrom(subject.described).program));
    return mutantsOf(source).map((mutant) => ({ machine, subject, ...mutant }));
  });
}

/** Programs, for any machine, with rungs that write to a timer and act on what it then reads. */
export function timerWriters() {
  return Array.from({ length: TIMER_WRITERS }, (_, seed) => {
    const { machine, source, title } = randomProgram(new Random(seed), { kinds: ['written'] });
    const config = machine.description && {
      machine: machine.description.written,
      ladder: ANY_LADDER,
      logic: 'ladder',
    };
    return { machine: machine.name, source, title, subject: config && described(config, true) };
  });
}

export const allMutants = () => [...builtInMutants(), ...describedMutants(), ...timerWriters()];

/** A session under a wrong program, often over a slow link. The gate may fault as it likes. */
export function runMutant(
  seed: number,
  { machine, source, subject: own = null },
  forMs = SESSION_MS,
) {
  const random = new Random(-seed);
  const subject = own ?? random.weighted(SUBJECTS.filter(([one]) => one.machine === machine));
  const ladder = { file: 'mutant.awl', source, isShipped: false };
  // There are many mutants and little time for each, so few get the default scan.
  const scansMs = [[DEFAULT_SCAN_MS, 1], ...subject.longScansMs] as const;
  return runSession(seed, forMs, {
    subject,
    ladder,
    scansMs,
    lagMs: random.pick([0, 10, 40, 120]),
  });
}
