import { followEdges, type SignalChange } from '../../scan/recorder/edges.js';
import type { SimulationRunner } from '../simulation-runner.js';

/** Reports each edge, starting from all signals false. Inputs are as read, before debouncing. */
export function watchChanges(
  runner: SimulationRunner,
  onChange: (change: SignalChange) => void,
): void {
  const { controller } = runner;
  const inputs = followEdges(controller.machine.inputs, 0, onChange);
  const outputs = followEdges(controller.machine.outputs, 0, onChange);
  runner.onScan = (nowMs) => {
    inputs(nowMs, controller.sample.inputs);
    outputs(nowMs, controller.memory.outputs);
  };
}
