import type { Field, Fields } from '../../model/fields.js';
import type { JobCheck } from '../../model/machine.js';
import { HOUR_MS, round } from '../../model/numbers.js';
import { text, type Text } from '../../model/text.js';
import { batchField, densityField, figure } from '../parts/job-fields.js';
import { modelOf, NEWTONS_PER_KGF, speedRadS, type Settings } from './settings.js';

/** The punch shears this share of the thickness; then the slug breaks free. */
export const PENETRATION = 0.45;
const SLOW_DOWN_PERCENT = { continuous: 10, single: 20 };
const FORCE = text('cutting force', 'fuerza de corte');
const SLOW_DOWN = text('flywheel slow-down', 'pérdida de velocidad del volante');

/** The design's copper washer. */
export const WASHER = { outerMm: 14, innerMm: 10, thicknessMm: 1, shearKgfMm2: 22 };

const COPPER_GCM3 = 8.96;
/** The strip is this much wider than a washer, and is fed on by the strip's width. */
export const WEB_MM = 2;

const length = (about: Text, min: number, max: number): Field & { kind: 'number' } => ({
  kind: 'number',
  about,
  min,
  max,
  unit: 'mm',
});

export const JOB = {
  runTime: {
    kind: 'duration',
    about: text('time of an Auto run', 'tiempo de una marcha en Auto'),
    min: 6000,
    max: HOUR_MS,
  },
  strokes: {
    kind: 'count',
    about: text('strokes of an Auto run', 'golpes de una marcha en Auto'),
    min: 1,
    max: 1_000_000,
  },
  batch: batchField(
    text('parts to make, over any number of runs', 'piezas por hacer, en una o varias marchas'),
  ),
  outerMm: {
    ...length(text('outer diameter', 'diámetro exterior'), 1, 500),
    default: WASHER.outerMm,
  },
  innerMm: {
    ...length(text('hole diameter', 'diámetro del agujero'), 0, 500),
    default: WASHER.innerMm,
  },
  perimeterMm: length(
    text('length of cut, for other shapes', 'longitud de corte, para otras formas'),
    1,
    5000,
  ),
  thicknessMm: { ...length(text('thickness', 'espesor'), 0.05, 25), default: WASHER.thicknessMm },
  shearKgfMm2: {
    kind: 'number',
    about: text('shear strength', 'resistencia al corte'),
    min: 1,
    max: 200,
    unit: 'kgf/mm²',
    default: WASHER.shearKgfMm2,
  },
  densityGcm3: densityField(COPPER_GCM3),
} satisfies Fields;

export type Job = Readonly<
  typeof WASHER &
    Partial<Record<'runTime' | 'strokes' | 'batch' | 'perimeterMm' | 'densityGcm3', number>>
>;

export function forceKgf(job: Job): number {
  const perimeterMm = job.perimeterMm ?? Math.PI * (job.outerMm + job.innerMm);
  return perimeterMm * job.thicknessMm * job.shearKgfMm2;
}

/** The scrap is one pitch of strip less the washer. A length of cut alone gives no area. */
export function scrapKg(job: Job): number | null {
  const { outerMm, innerMm, thicknessMm, densityGcm3 = COPPER_GCM3 } = job;
  if (job.perimeterMm !== undefined) return null;
  const washerMm2 = (Math.PI / 4) * (outerMm ** 2 - innerMm ** 2);
  return ((outerMm + WEB_MM) ** 2 - washerMm2) * thicknessMm * densityGcm3 * 1e-6;
}

export function checkJob(job: Job, settings: Settings): JobCheck {
  const model = modelOf(settings);
  const energyJ = (PENETRATION * forceKgf(job) * NEWTONS_PER_KGF * job.thicknessMm) / 1000;
  const storedJ = (model.flywheelKgM2 * speedRadS(model) ** 2) / 2;
  const slowDown = round(100 * (1 - Math.sqrt(Math.max(0, 1 - energyJ / storedJ))), 2);
  const force = round(forceKgf(job), 2);
  const continuous = job.runTime !== undefined || (job.strokes ?? 1) > 1;
  const maxSlowDown = SLOW_DOWN_PERCENT[continuous ? 'continuous' : 'single'];

  return {
    refusals: [
      ...mistakes(job),
      ...over(FORCE, force, model.maxForceKgf, 'kgf'),
      ...over(JOB.thicknessMm.about, job.thicknessMm, model.maxThicknessMm, 'mm'),
      ...over(SLOW_DOWN, slowDown, maxSlowDown, '%'),
    ],
    figures: [
      figure('forceKgf', FORCE, force, 'kgf'),
      figure('limitKgf', text('force limit', 'fuerza máxima'), model.maxForceKgf, 'kgf'),
      figure('energyJ', text('energy per cut', 'energía por corte'), round(energyJ, 1), 'J'),
      figure('slowDownPercent', SLOW_DOWN, slowDown, '%'),
      figure('limitPercent', text('slow-down limit', 'pérdida máxima'), maxSlowDown, '%'),
    ],
  };
}

function mistakes({ runTime, strokes, outerMm, innerMm, perimeterMm }: Job): Text[] {
  const both = text(
    'Give runTime or strokes, not both.',
    'Indique el tiempo o los golpes, no ambos.',
  );
  const hole = text(
    'The hole must be smaller than the washer.',
    'El agujero debe ser menor que la arandela.',
  );
  return [
    ...(runTime !== undefined && strokes !== undefined ? [both] : []),
    ...(perimeterMm === undefined && innerMm >= outerMm ? [hole] : []),
  ];
}

function over(what: Text, value: number, limit: number, unit: string): Text[] {
  if (value <= limit) return [];
  const [is, most, by] = [`${value} ${unit}`, `${limit} ${unit}`, round(value - limit, 2)];
  return [
    text(
      `The ${what.en} is ${is}, which is ${by} ${unit} over the limit of ${most}. Use thinner or softer stock.`,
      `Exceso de ${what.es}: ${is}, ${by} ${unit} por encima del límite de ${most}. Use material más delgado o más blando.`,
    ),
  ];
}
