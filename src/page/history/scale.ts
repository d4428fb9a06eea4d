const MAX_STEPS = 4;

/** Returns round axis ticks, from zero to the first that is at least `highest`. */
export function ticksUpTo(highest: number): number[] {
  const least = Math.max(1, highest / MAX_STEPS);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  const steps = Math.max(1, Math.ceil(highest / step));
  return Array.from({ length: steps + 1 }, (_, index) => index * step);
}
