/** Whether this number is a TONR's. The others are for TON and TOF. */
export function isRetentive(timer: number): boolean {
  return timer < 32 || (timer >= 64 && timer < 96);
}

/** The first timer of each run of 32 counts milliseconds, and the next four count tens of them. */
export function timeBaseMs(timer: number): 1 | 10 | 100 {
  if (timer > 100 || timer % 32 > 4) return 100;
  return timer % 32 === 0 ? 1 : 10;
}
