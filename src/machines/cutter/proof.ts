import type { LadderSpec } from '../../model/ladder-spec.js';
import { fromTo } from '../../model/numbers.js';
import type { ProofSpec } from '../../model/proof.js';
import { LARGEST_SHEET_MM, SMALLEST_SHEET_MM } from './dimensions.js';
import { boundTenths, sheetTenths, sizeRange } from './settings.js';
import type { Cutter } from './types.js';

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
