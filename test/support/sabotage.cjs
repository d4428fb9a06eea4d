// Preloaded into both processes. SIGUSR2 does what SABOTAGE says. DAYS_AHEAD sets the date.
const { process } = globalThis;
const DAY_MS = 86_400_000;
let offsetMs = Number(process.env.DAYS_AHEAD ?? 0) * DAY_MS;

process.on('SIGUSR2', () => {
  if (process.env.SABOTAGE === 'throw') throw new Error('sabotage');
  offsetMs = offsetMs > 0 ? -DAY_MS : DAY_MS;
});

const RealDate = Date;
globalThis.Date = class extends RealDate {
  constructor(...given) {
    super(...(given.length > 0 ? given : [Date.now()]));
  }

  static now() {
    return RealDate.now() + offsetMs;
  }
};
