import { machineOf } from '../machines/index.js';
import { messageOf } from '../model/text.js';
import { EXIT, UserError } from '../model/errors.js';
import { timeOf } from '../scan/recorder/recording.js';
import { loadRecording } from '../sim/replay/recording-file.js';
import { changesIn, replay, type Replay, type Written } from '../sim/replay/replay.js';
import { TraceWriter } from '../sim/scenario/trace.js';
import { print } from './print.js';

export function replayFile(path: string, options: { trace?: string }): number {
  const recording = loadRecording(path);
  const machine = machineOf(recording.program);
  let result: Replay;
  try {
    result = replay(machine, recording);
  } catch (error) {
    throw new UserError(`${path}: its saved state is damaged (${messageOf(error)}).`);
  }
  const { difference, faultCode, replayed } = result;
  if (options.trace !== undefined) {
    const trace = new TraceWriter(options.trace, recording.program);
    for (const change of changesIn(machine, replayed)) trace.add(change);
    trace.close(timeOf(replayed.scans.at(-1) ?? 0));
  }
  if (difference) {
    const { outputs: numeric = [], axes = [] } = machine.numerics ?? {};
    const list = ({ outputs, setpoints }: Written): string =>
      [
        ...machine.outputs.namesOf(outputs),
        ...numeric.map(({ name }, at) => `${name} = ${setpoints?.values[at] ?? 0}`),
        ...axes.map(({ name }, at) => `${name} → ${setpoints?.targets[at] ?? 'none'}`),
      ].join(', ') || 'nothing';
    const { atMs, recorded } = difference;
    print(
      `Different at ${atMs} ms: recorded ${list(recorded)}; replayed ${list(difference.replayed)}.`,
    );
    return EXIT.failed;
  }
  const ending = faultCode === null ? '' : `, with the fault ${faultCode}`;
  print(`Identical outputs in all ${recording.scans.length} scans${ending}.`);
  return EXIT.ok;
}
