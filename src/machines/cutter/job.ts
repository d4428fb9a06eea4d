import type { Fields } from '../../model/fields.js';
import type { JobCheck } from '../../model/machine.js';
import { round } from '../../model/numbers.js';
import { text } from '../../model/text.js';
import { batchField, densityField, figure } from '../parts/job-fields.js';
import { LARGEST_SHEET_MM, SMALLEST_SHEET_MM } from './dimensions.js';

/** The design case: 3 mm of aluminium 1100-H14. */
const DESIGN = { thicknessMm: 3, tensileMpa: 124, densityGcm3: 2.71 };
const BITE_ANGLE_RAD = (15 * Math.PI) / 180;

export const JOB = {
  sheetMm: {
    kind: 'number',
    about: text('side of the square sheet', 'lado de la lámina cuadrada'),
    min: SMALLEST_SHEET_MM,
    max: LARGEST_SHEET_MM,
    unit: 'mm',
    required: true,
  },
  thicknessMm: {
    kind: 'number',
    about: text('thickness', 'espesor'),
    min: 0.5,
    max: 3,
    unit: 'mm',
    default: DESIGN.thicknessMm,
  },
  tensileMpa: {
    kind: 'number',
    about: text('tensile strength', 'resistencia a la tracción'),
    min: 10,
    max: 2000,
    unit: 'MPa',
    default: DESIGN.tensileMpa,
  },
  densityGcm3: densityField(DESIGN.densityGcm3),
  batch: batchField(text('discs to make', 'discos por hacer')),
} satisfies Fields;

export type Job = Readonly<
  Record<'sheetMm' | 'thicknessMm' | 'tensileMpa' | 'densityGcm3', number> & { batch?: number }
>;

export function centringMm({ sheetMm }: Pick<Job, 'sheetMm'>): number {
  return (sheetMm - SMALLEST_SHEET_MM) / 2;
}

/** The force is truncated, not rounded, to match the design's 1776.45 N for 2 mm steel. */
function shearForceN({ thicknessMm, tensileMpa }: typeof DESIGN): number {
  const forceN = (0.7 * thicknessMm ** 2 * tensileMpa) / (2 * Math.tan(BITE_ANGLE_RAD));
  return Math.floor(forceN * 100) / 100;
}

/** The scrap is the square sheet less the disc. */
export function scrapKg({ sheetMm, thicknessMm, densityGcm3 }: Job): number {
  return sheetMm ** 2 * (1 - Math.PI / 4) * thicknessMm * densityGcm3 * 1e-6;
}

export function checkJob(job: Job): JobCheck {
  const forceN = shearForceN(job);
  const limitN = shearForceN(DESIGN);
  const positionMm = centringMm(job);
  const overPercent = round((forceN / limitN - 1) * 100, 1);
  const tooHard = text(
    `The cut needs ${forceN} N, ${overPercent} % more than the ${limitN} N the machine is built for. Use thinner or softer sheet.`,
    `El corte necesita ${forceN} N, un ${overPercent} % más que los ${limitN} N de diseño. Use lámina más delgada o más blanda.`,
  );
  return {
    refusals: forceN > limitN ? [tooHard] : [],
    figures: [
      figure('forceN', text('shear force', 'fuerza de corte'), forceN, 'N'),
      figure('limitN', text('force limit', 'fuerza máxima'), limitN, 'N'),
      figure('scrapKg', text('scrap per disc', 'retal por disco'), round(scrapKg(job), 3), 'kg'),
      figure('centringMm', text('centring position', 'posición de centrado'), positionMm, 'mm'),
    ],
  };
}
