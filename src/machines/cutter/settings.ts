import { duration, type Field, type Fields } from '../../model/fields.js';
import { text } from '../../model/text.js';
import { LARGEST_SHEET_MM, SMALLEST_SHEET_MM } from './dimensions.js';

const cutTimer = (range: number, defaultMs: number): Field =>
  duration(text(`cut, size range ${range}`, `corte, rango ${range}`), defaultMs, 100, 60_000);

export const TIMERS = {
  T37: duration(text('cups settle', 'apoyo de las ventosas'), 300, 100, 60_000),
  T33: duration(text('vacuum builds', 'formación del vacío'), 2000, 10, 60_000),
  T38: cutTimer(1, 2000),
  T39: cutTimer(2, 2500),
  T40: cutTimer(3, 3000),
  T41: cutTimer(4, 3500),
  T42: duration(text('disc slides out', 'salida del disco'), 1000, 100, 60_000),
  T43: duration(text('shredder runs on', 'retardo de la trituradora'), 10_000, 100, 600_000),
  headTravel: duration(text('limit for S2 and S3', 'límite para S2 y S3'), 6000, 100, 60_000),
  armTravel: duration(text('limit for S4 and S5', 'límite para S4 y S5'), 3000, 100, 60_000),
  centringTravel: duration(
    text('limit for centring, homing included', 'límite del centrado, con la referencia'),
    30_000,
    100,
    300_000,
  ),
  startWithin: duration(
    text('limit for a program to act on Start', 'límite para que el programa atienda Marcha'),
    3000,
    100,
    60_000,
  ),
} satisfies Fields;

export const CUT_TIMERS = ['T38', 'T39', 'T40', 'T41'] as const;

const rangeBound = (range: number, defaultMm: number): Field => ({
  kind: 'number',
  about: text(`largest sheet of size range ${range}`, `lámina mayor del rango ${range}`),
  min: SMALLEST_SHEET_MM,
  max: LARGEST_SHEET_MM,
  unit: 'mm',
  default: defaultMm,
});

export const SETTINGS = {
  range1Mm: rangeBound(1, 435),
  range2Mm: rangeBound(2, 570),
  range3Mm: rangeBound(3, 705),
  shortestLiftPercent: {
    kind: 'number',
    about: text('shortest lift, against its descent', 'subida más corta, respecto a su bajada'),
    min: 10,
    max: 90,
    unit: '%',
    default: 65,
  },
} satisfies Fields;

export type Settings = Readonly<Record<keyof typeof SETTINGS, number>>;

// Sizes are compared in tenths of a millimetre, rounded so that no sheet gets too short a cut.
export const sheetTenths = (mm: number): number => Math.ceil(mm * 10 - 1e-6);
export const boundTenths = (mm: number): number => Math.floor(mm * 10 + 1e-6);

/** The size range, from 1 to 4. A sheet on a bound belongs to the lower range. */
export function sizeRange(sheetMm: number, { range1Mm, range2Mm, range3Mm }: Settings): number {
  const bounds = [range1Mm, range2Mm, range3Mm].map(boundTenths);
  return 1 + bounds.filter((bound) => sheetTenths(sheetMm) > bound).length;
}

export function checkSettings({ range1Mm, range2Mm, range3Mm }: Settings): string | null {
  if (range1Mm < range2Mm && range2Mm < range3Mm) return null;
  return `the size ranges end at ${range1Mm}, ${range2Mm} and ${range3Mm} mm. Each must be larger than the one before`;
}
