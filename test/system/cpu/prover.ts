/** The cutter's two ladders, each with its weight among the audit's random programs. */
export const CUTTERS = [
  ['cutter', 1],
  ['cutter-starter', 2],
];
