import type { Fault } from '../../model/fault.js';
import type { Monitors } from '../../model/machine.js';
import { newTimer, onDelay, type Timer } from '../../model/timer.js';
import { GLITCH_MS } from '../../safety/input-filter.js';
import { hasPartLeft, partOutAfter, type PartOut } from '../../safety/run-limits.js';
import { contactsOf, isMisfed, modeOf } from './conditions.js';
import { loseCrank, newCrank, watchCrank, type Crank } from './crank.js';
import { FAULTS, type Code } from './faults.js';
import type { Outputs, Press, PressScan } from './signals.js';

export interface Memory {
  welded: Timer;
  dead: Timer;
  unbraked: Timer;
  crank: Crank;
  die: Die;
}

export const monitors: Monitors<Press, Memory> = {
  glitchMs: GLITCH_MS,
  initial: (_, waiting) => ({
    welded: newTimer(),
    dead: newTimer(),
    unbraked: newTimer(),
    crank: newCrank(),
    die: newDie(MISSES.find((code) => code === waiting) ?? null),
  }),

  check(memory, scan, outputs, asked): Fault | null {
    const { crank, die } = memory;
    const { fitted } = scan.setup;
    const ofCam = fitted.TopCam ? watchCrank(crank, scan, outputs) : null;
    const onCam = crank.onCam ?? crank.lastRead;
    const ofDie = fitted.PartOut ? watchDie(die, scan, outputs, onCam) : null;
    const ofStrip = isMisfed(scan.inputs) ? 'misfeed' : null;
    return gravestFault(memory, scan, outputs, asked, ofCam ?? ofDie ?? ofStrip);
  },

  checkLogic: brake,
  waiting: ({ die }) => die.miss,
  loseTrack({ crank, die }, latched) {
    loseCrank(crank);
    noteFault(die, latched);
  },
  validated: ({ crank: { onCam, lastRead } }) => (onCam === !lastRead ? { TopCam: onCam } : null),
};

/** Each monitor runs in every scan, so that its timers do. */
export function gravestFault(
  memory: Memory,
  scan: PressScan,
  outputs: Outputs,
  asked: Outputs,
  ofSensors: Code | null,
): Fault | null {
  const { inputs, setup } = scan;
  const ofSelector = contactsOf(inputs) > 1 ? 'selector-both' : null;
  const ofContactor = setup.fitted.ClutchEngaged ? contactor(memory, scan, outputs) : null;
  const ofBrake = brake(memory, scan, asked);
  const code = ofSelector ?? ofContactor ?? ofSensors;
  return code ? FAULTS[code] : ofBrake;
}

function contactor(memory: Memory, scan: PressScan, { Clutch }: Outputs): Code | null {
  const { ClutchEngaged } = scan.inputs;
  const limitMs = scan.setup.timersMs.feedback;
  const welded = onDelay(memory.welded, ClutchEngaged && !Clutch, limitMs, scan.clock);
  const dead = onDelay(memory.dead, Clutch && !ClutchEngaged, limitMs, scan.clock);
  if (welded) return 'clutch-welded';
  return dead ? 'clutch-dead' : null;
}

function brake(memory: Memory, { live, setup, clock }: PressScan, asked: Outputs): Fault | null {
  const { deadTime, coast } = setup.timersMs;
  const neither = !asked.Brake && !live.Clutch;
  const isLate = onDelay(memory.unbraked, neither, deadTime + coast, clock);
  return isLate ? FAULTS['brake-not-applied'] : null;
}

interface Die {
  partOut: PartOut;
  onCam: boolean;
  /** Auto has driven some of this stroke, so the stroke must eject a part. */
  owesPart: boolean;
  /** A missed part is kept until it has been latched, so that another fault cannot hide it. */
  miss: Code | null;
  wasFaulted: boolean;
}

const MISSES = ['part-not-out', 'part-out-blocked'] as const;

function newDie(miss: Code | null): Die {
  return { partOut: 'awaitingClear', onCam: true, owesPart: false, miss, wasFaulted: false };
}

/**
 * Checks that each stroke that Auto drove ejects a part, however that stroke comes to the top.
 * `onCam` is the cam's validated level.
 */
function watchDie(
  die: Die,
  { inputs }: PressScan,
  { Clutch }: Outputs,
  onCam: boolean,
): Code | null {
  die.owesPart ||= Clutch && !die.onCam && modeOf(inputs) === 'auto';
  if (onCam && die.owesPart) {
    if (!hasPartLeft(die.partOut, inputs.PartOut))
      die.miss = inputs.PartOut ? 'part-out-blocked' : 'part-not-out';
    die.owesPart = false;
  }
  die.onCam = onCam;
  die.partOut = partOutAfter(die.partOut, onCam, inputs.PartOut);
  // Under another fault the miss is withheld, as a present cause would refuse the reset.
  const { wasFaulted } = die;
  die.wasFaulted = false;
  return wasFaulted ? null : die.miss;
}

/** Call in each scan under a fault. */
function noteFault(die: Die, code: string): void {
  die.wasFaulted = true;
  if (die.miss === code) die.miss = null;
}
