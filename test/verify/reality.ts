// A second opinion on a proof, which shares nothing with it: the real controller on a real clock.
import { withoutMonitors } from '../../src/model/machine.js';
import { RUNTIME_FAULTS } from '../../src/model/runtime-faults.js';
import { createController } from '../../src/scan/controller.js';

const SCANS = 12_000;
const SCANS_PER_SHIFT = 3000;
const OUTSIDE = RUNTIME_FAULTS['supervisor-lost'];

const SHOPS = {
  cutter: {
    longestGapMs: 300,
    /** Sizes near the numbers that the program itself holds are the likeliest to matter. */
    job(random, numbers) {
      const near = numbers.filter((number) => number >= 3001 && number < 8400);
      const tenths =
        near.length > 0 && random.chance(0.6)
          ? random.pick(near) + random.pick([0, 0, -1, 1])
          : random.between(3000, 8400);
      return { sheetMm: tenths / 10, ...(random.chance(0.2) && { batch: random.between(1, 3) }) };
    },
    inputs: (random, { Y1, Y3, Centring }, before) => ({
      Start: random.chance(0.2) ? !before.Start : before.Start,
      SelManual: random.chance(before.SelManual ? 0.02 : 0.002) !== before.SelManual,
      S1: random.chance(before.S1 ? 0.01 : 0.2) !== before.S1,
      ...{ S2: Y1, S3: !Y1, S4: Y3, S5: !Y3, Centred: Centring || before.Centred },
    }),
  },
  press: {
    // With a longer gap, a slow link alone would keep the brake off for too long.
    longestGapMs: 120,
    job(random, numbers) {
      const number = random.pick(numbers) + random.pick([0, 0, -1, 1]);
      return random.pick([
        {},
        { strokes: Math.max(1, number) },
        { runTime: Math.max(6000, 200 * number + random.pick([0, 100, 300, 400])) },
      ]);
    },
    inputs(random, { Clutch }, before) {
      const flips = (name, share) => random.chance(share) !== before[name];
      const SelAuto = flips('SelAuto', 0.01);
      const SelInch = !SelAuto && flips('SelInch', 0.01);
      const ManualClutch = flips('ManualClutch', 0.07);
      return {
        ...{ Power: true, StripPresent: true, MotorRunning: true, ManualClutch },
        ...{ SelAuto, SelInch, SelManual: !SelAuto && !SelInch },
        AutoArm: flips('AutoArm', 0.1),
        PartOut: flips('PartOut', 0.4),
        SecondHand: random.chance(0.3) ? ManualClutch : before.SecondHand,
        AutoStart: flips('AutoStart', 0.1),
        TopCam: flips('TopCam', Clutch ? 0.2 : 0),
        ClutchEngaged: Clutch,
      };
    },
  },
};

/** A described machine's cylinders take a few scans over a stroke, and its other inputs come and go. */
function describedShop({ description: { inputs, cylinders, job } }) {
  const buttons = inputs.filter(({ kind }) => kind === 'button');
  return {
    longestGapMs: 300,
    job: (random) => (job.time ? { time: random.between(0, 400) } : {}),
    inputs(random, outputs, before) {
      const flips = (name, share) => random.chance(share) !== before[name];
      const levels = Object.fromEntries(
        inputs.map(({ name, kind }) => [
          name,
          kind !== 'stop' && flips(name, kind === 'manual' ? 0.005 : 0.1),
        ]),
      );
      if (random.chance(0.8))
        for (const { name } of buttons) levels[name] = levels[buttons[0].name];
      for (const { coils, sensors } of cylinders) {
        const isOut =
          outputs[coils.out] || (!!coils.home && !outputs[coils.home] && before[sensors.out]);
        const isThere = random.chance(0.5);
        levels[sensors.out] = isOut && (isThere || before[sensors.out]);
        levels[sensors.home] = !isOut && (isThere || before[sensors.home]);
      }
      return levels;
    },
  };
}

/** Runs a program under random jobs, operators, scan times and links. Null if nothing intervenes. */
export function breachOf(machine, program, random) {
  const shop = SHOPS[machine.name] ?? describedShop(machine);
  const numbers = [...program.ladder.source.matchAll(/, \+(\d+)/g)].map(([, text]) => Number(text));
  const newJob = () => shop.job(random, numbers);
  const controller = createController(withoutMonitors(machine), { ...program, debounceMs: 0 });
  const { inputs, outputs } = machine;
  const fitted = inputs.bits(program.fitted);
  let [nowMs, levels, upsetShare, lagMs, liveUntilMs] = [0, inputs.levels(0), 0, 0, []];
  let faultAtMs = -Infinity;

  for (let scan = 0; scan < SCANS; scan++) {
    const { memory } = controller;
    if (scan % SCANS_PER_SHIFT === 0) {
      controller.powerUp({ job: random.chance(0.7) ? newJob() : null, fault: null, made: 0 });
      upsetShare = random.pick([0.001, 0.01, 0.05]);
      lagMs = random.pick([0, 100, 300]);
      liveUntilMs = outputs.names.map(() => 0);
      nowMs += 3000;
    }
    nowMs += random.pick([
      0,
      program.scanMs,
      random.between(0, shop.longestGapMs),
      shop.longestGapMs,
    ]);
    levels = inputs.levels(
      inputs.with(0, shop.inputs(random, outputs.levels(memory.outputs), levels)),
    );
    const upset = random.chance(upsetShare) ? 1 << random.between(0, inputs.names.length - 1) : 0;
    const live = outputs.bits(outputs.names.filter((_, at) => nowMs < liveUntilMs[at]));
    const fault = random.chance(upsetShare / 10) ? OUTSIDE : null;
    const sample = { inputs: (inputs.with(0, levels) ^ upset) & fitted, stale: 0, live, fault };

    const [before, wasFaulted] = [outputs.levels(memory.outputs), memory.latch.fault !== null];
    const on = controller.scan(nowMs, sample, commandOf(random, memory, upsetShare, newJob));
    for (const at of outputs.names.keys()) {
      if (on & (1 << at)) liveUntilMs[at] = nowMs + random.between(0, lagMs);
    }
    const { latch, asked } = controller.memory;
    // The verdict says that the machine stops if a sensor breaks a rule by itself, in mid-step.
    const isBySensor =
      /^The machine was stopped to keep/.test(latch.fault?.cause.en) &&
      (wasFaulted || (before.YB && before.YA1));
    if (latch.fault && latch.fault.code !== OUTSIDE.code && !isBySensor)
      return `scan ${scan}: ${latch.fault.cause.en}`;
    if (latch.fault) faultAtMs = nowMs;
    // In a fault the gate may apply the brake before a slower program would.
    if ((asked ^ on) & outputs.safeOn && nowMs > faultAtMs + 1500)
      return `scan ${scan}: the gate kept the brake on`;
  }
  return null;
}

function commandOf(random, { latch, production }, upsetShare, newJob) {
  if (latch.fault) return random.chance(0.2) ? { type: 'reset' } : undefined;
  if (random.chance(upsetShare / 2)) return { type: random.pick(['stop', 'finish']) };
  const isIdle = !production.progress.running;
  return isIdle && random.chance(0.05) ? { type: 'job', job: newJob() } : undefined;
}
