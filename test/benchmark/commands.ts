// How long a user waits for `verify` and `simulate`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listableSignals } from '../../src/config/signal-names.js';
import { signalSpecs } from '../../src/model/signals.js';
import { machineNamed } from '../../src/machines/index.js';
import { CLI, here, median, row, scratch, times } from './harness.js';

const RUNS = 3;

export async function secondsFor(command, path) {
  const runs = await times(RUNS, () => {
    const fromMs = performance.now();
    const { status, stdout } = spawnSync(process.execPath, [CLI, command, path]);
    if (status !== 0) throw new Error(`${command} ${path} ended with ${status}: ${stdout}`);
    return (performance.now() - fromMs) / 1000;
  });
  return median(runs);
}

function optionsOf(name) {
  const machine = machineNamed(name);
  return listableSignals(machine).filter((signal) => signalSpecs(machine)[signal].optional);
}

export async function commands() {
  const path = join(scratch(), 'config.yaml');
  for (const machine of ['cutter', 'press']) {
    for (const [label, fitted] of Object.entries({ no: [], all: optionsOf(machine) })) {
      writeFileSync(path, JSON.stringify({ machine, fitted }));
      const seconds = await secondsFor('verify', path);
      row(`verify, the ${machine} with ${label} options`, `${seconds.toFixed(1)} s`);
    }
  }
  const shift = await secondsFor('simulate', here('../../config/scenarios/long/cutter-shift.yaml'));
  row('simulate, an 8-hour shift', `${shift.toFixed(1)} s`);
}
