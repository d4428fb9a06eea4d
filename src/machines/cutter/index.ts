import { defineMachine, type Setup } from '../../model/machine.js';
import { text } from '../../model/text.js';
import { materialsFor } from '../parts/job-fields.js';
import { pressAndRelease } from '../parts/panel.js';
import { PHRASES, STEPS, tracker } from './tracker.js';
import { BLADE_MM_PER_MS, plant } from './plant.js';
import { FAULTS } from './faults.js';
import { centringMm, checkJob, JOB, scrapKg } from './job.js';
import { MAINTENANCE, TRAVEL_STEPS } from './maintenance.js';
import { monitors } from './monitors.js';
import { rulebook } from './rulebook.js';
import {
  boundTenths,
  checkSettings,
  CUT_TIMERS,
  SETTINGS,
  sheetTenths,
  sizeRange,
  TIMERS,
} from './settings.js';
import { inputs, outputs, type Cutter } from './signals.js';
import { chart } from './statechart.js';
import type { LadderSpec, ProofSpec } from '../../model/ladder-spec.js';
import { fromTo } from '../../model/numbers.js';
import { LARGEST_SHEET_MM, SMALLEST_SHEET_MM } from './dimensions.js';
import { formatDuration } from '../../model/fields.js';

export const proof: ProofSpec<Cutter> = {
  jobs(settings) {
    const tenths = fromTo(sheetTenths(SMALLEST_SHEET_MM), sheetTenths(LARGEST_SHEET_MM));
    const jobs = tenths.map((size) => ({ sheetMm: size / 10 }));
    return fromTo(1, 4).map((range) =>
      jobs.filter(({ sheetMm }) => sizeRange(sheetMm, settings) === range),
    );
  },
  start: { ready: ['S1', 'S3', 'S5', 'Centred'], buttons: ['Start'] },
  windDown: [
    { Start: false, SelManual: false, S1: false },
    { Start: true, S2: true, S3: true, S4: true, S5: true, Centred: true },
  ],
};

export const ladder: LadderSpec<Cutter> = {
  words: {
    VW8100: ({ job }) => sheetTenths(job?.sheetMm ?? 0),
    VW8102: ({ settings }) => boundTenths(settings.range1Mm),
    VW8104: ({ settings }) => boundTenths(settings.range2Mm),
    VW8106: ({ settings }) => boundTenths(settings.range3Mm),
  },
  presets: {
    T33: 'T33',
    T37: 'T37',
    T38: 'T38',
    T39: 'T39',
    T40: 'T40',
    T41: 'T41',
    T42: 'T42',
    T43: 'T43',
  },
};

export const cutter = defineMachine<Cutter>({
  name: 'cutter',
  title: text('Disc cutter', 'Cortadora de discos'),
  part: text('disc', 'disco'),
  inputs,
  outputs,
  timers: TIMERS,
  settings: SETTINGS,
  job: JOB,
  steps: STEPS,
  betweenParts: ['centring', 'descend', 'eject'],
  normalEnds: ['stack empty', 'centred'],
  idealCycleMs,
  faults: FAULTS,
  phrases: PHRASES,
  maintenance: MAINTENANCE,
  travelSteps: TRAVEL_STEPS,

  chart,
  tracker,
  monitors,
  ...rulebook,
  axis: { move: 'Centring', arrived: 'Centred', targetMm: centringMm },
  acknowledgement: pressAndRelease('Stop'),
  plant,
  ladder,
  proof,

  materials: materialsFor(JOB),
  checkJob,
  scrapKg,
  checkSettings,
  advice,
});

/** Down to a full stack and up again, and the arm out and home, at the design's speeds. */
const TRAVELS_MS = 2 * 2550 + 2 * 1000;

export function idealCycleMs({ timersMs, settings, job }: Setup<Cutter>): number {
  const cut = CUT_TIMERS[sizeRange(job?.sheetMm ?? 0, settings) - 1] ?? 'T41';
  return TRAVELS_MS + timersMs.T37 + timersMs.T33 + timersMs[cut] + timersMs.T42;
}

/** For the valves, and for blades that slow under load. */
const MARGIN = 1.1;
/** The time base of these timers in a ladder. */
const STEP_MS = 100;

/** The operator may enter any size, so each timer must do for the largest sheet of its range. */
export function advice({ timersMs, settings }: Setup<Cutter>): string[] {
  const largestMm = [settings.range1Mm, settings.range2Mm, settings.range3Mm];
  return CUT_TIMERS.flatMap((timer, index) => {
    const sheetMm = largestMm[index] ?? LARGEST_SHEET_MM;
    const neededMs = Math.ceil((Math.PI * sheetMm) / BLADE_MM_PER_MS);
    const isUsed = index < largestMm.length || sizeRange(sheetMm, settings) === index + 1;
    if (!isUsed || timersMs[timer] >= neededMs) return [];
    const enoughMs = STEP_MS * Math.ceil((neededMs * MARGIN) / STEP_MS);
    return `the cut timer ${timer} is ${formatDuration(timersMs[timer])}, too short for a sheet of ${sheetMm} mm, the largest of its size range. The blades need ${neededMs} ms to go round it, so the disc would be left uncut. Write "${timer}: ${formatDuration(enoughMs)}" under timers, or more.`;
  });
}
