import { shippedLadder } from '../../src/config/ladder.js';
import { machineNamed } from '../../src/machines/index.js';
import { mutantsOf } from '../verify/mutants.js';
import { Random } from './random.js';
import { DEFAULT_SCAN_MS, runSession } from './session.js';
import { SUBJECTS } from './subjects.js';

const SESSION_MS = 5 * 60_000;

/** Every mutant of the shipped ladders, each with the machine that it is for. */
export function allMutants() {
  const names = new Set(SUBJECTS.map(([{ machine }]) => machine));
  return [...names].flatMap((machine) =>
    mutantsOf(shippedLadder(machineNamed(machine)).source).map((mutant) => ({
      machine,
      ...mutant,
    })),
  );
}

/** A session under a wrong program, often over a slow link. The gate may fault as it likes. */
export function runMutant(seed: number, { machine, source }, forMs = SESSION_MS) {
  const random = new Random(-seed);
  const subject = random.weighted(SUBJECTS.filter(([one]) => one.machine === machine));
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
