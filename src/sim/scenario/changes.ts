import { followEdges, type SignalChange } from '../../scan/recorder/edges.js';
import type { Bench } from '../simulation-runner.js';

/** Reports each edge, starting from all signals false. Inputs are as read, before debouncing. */
export function watchChanges(bench: Bench, onChange: (change: SignalChange) => void): void {
  const { controller } = bench;
  const inputs = followEdges(controller.machine.inputs, 0, onChange);
  const outputs = followEdges(controller.machine.outputs, 0, onChange);
  bench.onScan = (nowMs) => {
    inputs(nowMs, controller.sample.inputs);
    outputs(nowMs, controller.memory.outputs);
  };
}
