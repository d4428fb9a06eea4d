// The conditions that the press's statechart names.
import { and, not, or, setup, stateIn } from 'xstate';
import { when, type ScanEvent } from '../../model/chart.js';
import { hasAutoJob, stripOut } from './conditions.js';
import type { Press, PressScan } from './signals.js';

export const driven = ({ inputs, setup }: PressScan): boolean =>
  inputs.Power && (inputs.MotorRunning || !setup.fitted.MotorRunning);

const stopped = (scan: PressScan, { inputs } = scan): boolean =>
  scan.halt ||
  !driven(scan) ||
  inputs.EStop ||
  inputs.GuardOpen ||
  inputs.ManualBrake ||
  inputs.AutoStop ||
  (!inputs.SelInch && inputs.Misfeed);

export const withGuards = setup({
  types: { events: {} as ScanEvent<Press> },
  guards: {
    mayRun: when<Press>((scan, done) => !stopped(scan) && done.T37),
    inManual: when<Press>(({ inputs }) => inputs.SelManual && !inputs.SelAuto && !inputs.SelInch),
    inAuto: when<Press>(({ inputs }) => inputs.SelAuto && !inputs.SelManual && !inputs.SelInch),
    inInch: when<Press>(({ inputs }) => inputs.SelInch && !inputs.SelManual && !inputs.SelAuto),
    hasWork: when<Press>((scan) => hasAutoJob(scan.setup) && !stripOut(scan)),
    anyHand: when<Press>(({ inputs }) => inputs.ManualClutch || inputs.SecondHand),
    allHands: when<Press>(
      ({ inputs, setup }) => inputs.ManualClutch && (inputs.SecondHand || !setup.fitted.SecondHand),
    ),
    AutoStart: when<Press>(({ inputs }) => inputs.AutoStart),
    AutoArm: when<Press>(({ inputs }) => inputs.AutoArm),
    hasArm: when<Press>(({ setup }) => setup.fitted.AutoArm),
    PartOut: when<Press>(({ inputs }) => inputs.PartOut),
    hasPartOut: when<Press>(({ setup }) => setup.fitted.PartOut),
    // Without this guard, a quick second press would hide a welded contactor from its monitor.
    dropped: when<Press>(({ inputs }) => !inputs.ClutchEngaged),
    TopCam: when<Press>(({ inputs }) => inputs.TopCam),
    noCam: when<Press>(({ setup }) => !setup.fitted.TopCam),
    finish: when<Press>(({ finish }) => finish),
    runOver: when<Press>((scan, done) => scan.finish || stripOut(scan) || done.T39),
    T32: when<Press>((_, done) => done.T32),
    T33: when<Press>((_, done) => done.T33),
    T34: when<Press>((_, done) => done.T34),
    T35: when<Press>((_, done) => done.T35),
    T36: when<Press>((_, done) => done.T36),

    manualAllowed: and(['mayRun', 'inManual']),
    inchAllowed: and(['mayRun', 'inInch']),
    autoAllowed: and(['mayRun', 'inAuto']),
    reachedTop: and([stateIn('#offCam'), 'TopCam']),
    strokeOver: or(['reachedTop', and(['noCam', 'finish'])]),

    autoPermitted: and(['autoAllowed', 'dropped', 'hasWork']),
    mayArm: and(['hasArm', stateIn('#idle'), 'autoPermitted', or(['noCam', 'TopCam'])]),
    // A new press of AutoArm is not yet an arming, so the two buttons at once start nothing.
    armed: and([stateIn('#armed'), 'mayArm', not('T36'), not(and([stateIn('#letGo'), 'AutoArm']))]),
    mayStartAuto: or([and([not('hasArm'), 'autoPermitted']), 'armed']),

    watchingDie: and(['hasPartOut', stateIn('#auto')]),
    partMissed: and([
      not(stateIn('#unwatched')),
      'reachedTop',
      or([not(stateIn('#partSeen')), 'PartOut']),
    ]),
  },
});
