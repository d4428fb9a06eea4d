// All that is peculiar to recordings of earlier releases. A recording shows what happened, so it is
// replayed under the rules that it was made with. No running machine uses anything here, or in
// `legacy-described.ts`.
import { createLogic } from '../../logic/index.js';
import { cutter } from '../../machines/cutter/index.js';
import * as cutterMonitors from '../../machines/cutter/monitors.js';
import type { Cutter } from '../../machines/cutter/signals.js';
import { stepOf } from '../../machines/cutter/tracker.js';
import type { Code as PressCode } from '../../machines/press/faults.js';
import { press } from '../../machines/press/index.js';
import * as pressMonitors from '../../machines/press/monitors.js';
import { strokeMs } from '../../machines/press/settings.js';
import type { Outputs, Press, PressScan } from '../../machines/press/signals.js';
import type { SavableLogic } from '../../model/logic.js';
import type { Machine, Monitors } from '../../model/machine.js';
import { onDelay, type Timer } from '../../model/timer.js';
import { Controller } from '../../scan/controller.js';
import type { Recording } from '../../scan/recorder/recording.js';
import { loadLogic, loadMemory, type Unpacked } from '../../scan/recorder/stored-memory.js';
import { describedInVersion3, logicOfVersion3, sequenceOfVersion3 } from './legacy-described.js';

/** A controller that behaves as the release that made this recording did, as the recording begins. */
export function controllerFor(current: Machine, recording: Recording): Controller<SavableLogic> {
  const { version, program, start } = recording;
  const sequence = version < 4 && current.description && sequenceOfVersion3(current.description);
  const ofVersion3 = sequence
    ? describedInVersion3(sequence)
    : { ...current, acknowledgementMs: () => 0 };
  const machine = version === 1 ? asInVersion1(ofVersion3) : version < 4 ? ofVersion3 : current;
  const ladderOptions = {
    // Before version 3, skipped timers went on, and a program could not use the runtime's addresses.
    ...(version < 3 && { timersGoOn: true, feedsEveryAddress: true }),
    ...(version < 4 && { offDelaysGoOn: true, heedsEveryStop: true }),
  };
  const controller = new Controller(machine, program, createLogic(machine, program, ladderOptions));
  controller.resume(loadMemory(start.memory, controller.memory, completeMemory));
  const logic = loadLogic(start.logic);
  controller.logic.restore(sequence ? logicOfVersion3(sequence, program, logic) : logic);
  return controller;
}

/** What an earlier release did not remember is as at power-up. */
function completeMemory(saved: Unpacked, fresh: Unpacked): Unpacked {
  const run = saved.gate.run && { run: { ...fresh.gate.run, ...saved.gate.run } };
  const start = { ...fresh.gate.start, ...saved.gate.start };
  return {
    ...fresh,
    ...saved,
    filter: { ...fresh.filter, ...saved.filter },
    monitors: { ...(fresh.monitors as object), ...(saved.monitors as object) },
    gate: { ...fresh.gate, ...saved.gate, start, ...run },
    latch: { ...fresh.latch, ...saved.latch },
  };
}

/** Version 1 had no run interlock, and monitors that acted on every glitch. */
export function asInVersion1(machine: Machine): Machine {
  const ofVersion1: Record<string, Monitors> = {
    [cutter.name]: CUTTER_MONITORS,
    [press.name]: PRESS_MONITORS,
  };
  return { ...machine, monitors: ofVersion1[machine.name] ?? machine.monitors, runInterlock: null };
}

const CUTTER_MONITORS: Monitors<Cutter, cutterMonitors.Memory> = {
  glitchMs: 0,
  initial: () => cutterMonitors.monitors.initial(),
  check(memory, scan, outputs) {
    const step = stepOf(outputs);
    return cutterMonitors.faultOf(memory, step, scan, cutterMonitors.checkReeds(step, scan.inputs));
  },
};

/** The fields that version 1's cam monitor kept. They come from the recording. */
interface CamMemory extends pressMonitors.Memory {
  noEdge: Timer;
  clutchOff: Timer;
  onCam: boolean | null;
  arrived: boolean;
  topStop: boolean;
}

const PRESS_MONITORS: Monitors<Press, pressMonitors.Memory> = {
  glitchMs: 0,
  initial: () => pressMonitors.monitors.initial(),
  check(memory, scan, outputs) {
    const ofCam = scan.setup.fitted.TopCam ? watchCam(memory as CamMemory, scan, outputs) : null;
    return pressMonitors.gravestFault(memory, scan, outputs, scan.live, ofCam);
  },
};

function watchCam(
  memory: CamMemory,
  { inputs, setup, clock }: PressScan,
  { Clutch }: Outputs,
): PressCode | null {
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
