// `npm run bench` measures everything; `npm run bench -- NAME...` only those parts.
import { cpus } from 'node:os';
import { backup } from './backup.js';
import { commands } from './commands.js';
import { cuts } from './cuts.js';
import { described } from './described.js';
import { failSafe } from './fail-safe.js';
import { row } from './harness.js';
import { ladder } from './ladder.js';
import { reads } from './reads.js';
import { records } from './records.js';
import { refusals } from './refusals.js';
import { cpu, resources, soak, startUp } from './resources.js';
import { scan } from './scan.js';
import { serialStop, taps, tapsWithNumbers } from './serial-bus.js';
import { stopLatency } from './stop-latency.js';
import { week } from './week.js';

const PARTS = {
  stop: stopLatency,
  'serial-stop': serialStop,
  taps,
  'taps-with-numbers': tapsWithNumbers,
  cuts,
  scan,
  described,
  ladder,
  cpu,
  resources,
  'start-up': startUp,
  'fail-safe': failSafe,
  records,
  reads,
  backup,
  refusals,
  commands,
  week,
  soak,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (names.some((name) => !(name in PARTS))) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
row('Figure', 'Measured', { baseline: 'Baseline', target: 'Target' });
for (const name of names) await PARTS[name]();
process.exit();
