import { programOf, setupOf } from '../../src/model/program.js';
import { ScanClock } from '../../src/model/timer.js';

/**
 * A script lists scans, with commas between. Each names the inputs and outputs that are on, besides
 * the `usual` ones, which `-NAME` takes away. It may begin with the milliseconds since the scan before.
 */
export function scansOf(script: string, usual = '') {
  return script.split(',').map((scan) => {
    const named = scan.trim().split(' ');
    const kept = usual.split(' ').filter((name) => !named.includes(`-${name}`));
    return { afterMs: Number(named[0]) || 0, on: [...named, ...kept] };
  });
}

/**
 * Gives what `each` makes of the scans of a script, with spaces between. `>A+` selects a move for
 * jogging, and `?a1` puts a sensor in doubt.
 */
export function play(machine, script: string, given, each, usual = '') {
  const setup = setupOf(machine, programOf(machine, given));
  const clock = new ScanClock();
  const results = scansOf(script, usual).map(({ afterMs, on }) => {
    clock.nowMs += afterMs;
    const [inputs, live] = [machine.inputs, machine.outputs].map((set) => set.levels(set.bits(on)));
    const [halt, finish] = [on.includes('halt'), on.includes('finish')];
    const marked = (mark) => on.filter((word) => word[0] === mark).map((word) => word.slice(1));
    const [selection] = marked('>');
    const inDoubt = machine.inputs.levels(machine.inputs.bits(marked('?')));
    return each({ inputs, live, setup, clock, halt, finish, selection, inDoubt }, on);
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
    const discrepancy = inputs.with(read, monitors.validated?.(memory) ?? {}) === read ? '' : '?';
    return on.includes('faulted')
      ? `${code ?? ''}${discrepancy}` || '-'
      : (code ?? (discrepancy || '-'));
  });
}
