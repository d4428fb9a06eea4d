import { programOf, setupOf } from '../../src/model/program.js';
import { ScanClock } from '../../src/model/timer.js';

/**
 * `script` lists scans, with commas between. Each names the inputs and outputs that are on, and may
 * begin with the milliseconds since the scan before. Gives what `each` makes of them, with spaces between.
 */
export function play(machine, script: string, given, each) {
  const setup = setupOf(machine, programOf(machine, given));
  const clock = new ScanClock();
  const results = script.split(',').map((line) => {
    const on = line.trim().split(' ');
    clock.nowMs += Number(on[0]) || 0;
    const [inputs, live] = [machine.inputs, machine.outputs].map((set) => set.levels(set.bits(on)));
    const [halt, finish] = [on.includes('halt'), on.includes('finish')];
    return each({ inputs, live, setup, clock, halt, finish }, on);
  });
  return results.join(' ');
}

/**
 * Runs a machine's monitors alone, from power-up. Each scan gives the code that it finds, `?` if the
 * logic is shown other levels than were read, or a dash. The word `faulted` latches a fault in a scan,
 * which then gives both.
 */
export function watch(machine, script: string, given = {}, latched = undefined) {
  const { monitors, inputs } = machine;
  const memory = monitors.initial(latched);
  return play(machine, script, given, (scan, on) => {
    const code = monitors.check(memory, scan, scan.live, scan.live)?.code;
    if (on.includes('faulted')) monitors.loseTrack(memory, code ?? 'another');
    const read = inputs.bits(on);
    const doubt = inputs.with(read, monitors.believed?.(memory) ?? {}) === read ? '' : '?';
    return on.includes('faulted') ? `${code ?? ''}${doubt}` || '-' : (code ?? (doubt || '-'));
  });
}
