// The cam supervision under which recordings of version 1 were made. Only their replay uses it.
import type { Monitors } from '../../model/machine.js';
import { onDelay, type Timer } from '../../model/timer.js';
import type { Code } from './faults.js';
import { gravestFault, monitors, type Memory } from './monitors.js';
import { strokeMs } from './settings.js';
import type { Outputs, Press, PressScan } from './types.js';

/** The rest of this comes from the recording. */
interface Recorded extends Memory {
  noEdge: Timer;
  clutchOff: Timer;
  onCam: boolean | null;
  arrived: boolean;
  topStop: boolean;
}

export const version1Monitors: Monitors<Press, Memory> = {
  glitchMs: 0,
  initial: () => monitors.initial(),
  check(memory, scan, outputs) {
    const ofCam = scan.setup.fitted.TopCam ? cam(memory as Recorded, scan, outputs) : null;
    return gravestFault(memory, scan, outputs, scan.live, ofCam);
  },
};

function cam(
  memory: Recorded,
  { inputs, setup, clock }: PressScan,
  { Clutch }: Outputs,
): Code | null {
  const edge = inputs.TopCam !== (memory.onCam ?? inputs.TopCam);
  const jammed = onDelay(memory.noEdge, Clutch && !edge, 1.5 * strokeMs(setup.settings), clock);
  const longOff = onDelay(memory.clutchOff, !Clutch, setup.timersMs.coast, clock);
  const topStop = !Clutch && (memory.topStop || memory.arrived);
  memory.onCam = inputs.TopCam;
  memory.arrived = Clutch && edge && inputs.TopCam;
  memory.topStop = topStop && !edge;

  if (jammed) return 'no-cam-edge';
  if (!edge || !(topStop || longOff)) return null;
  if (inputs.ClutchEngaged) return 'clutch-welded';
  return topStop ? 'brake-overrun' : 'unexpected-motion';
}
