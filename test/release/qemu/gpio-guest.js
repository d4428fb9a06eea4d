// Runs in the guest of guest/run.sh. It plays a cutter with active-low relays to the built cutpress,
// and prints as JSON what the kernel saw on the output pins.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import process from 'node:process';
import { createInterface } from 'node:readline';
import { base, isHigh, pull, read, startTracing, takeWrites, until } from './guest/pins.js';

const INPUTS = { Start: 5, Stop: 6, S1: 12, S2: 13, S3: 16, S4: 19, S5: 20 };
const OUTPUTS = { Y1: 17, Y2: 18, Y5: 22, Y3: 23, Y4: 24, Lamp: 25 };
const CONFIG = '/tmp/cutter.yaml';

const isOn = (name) => !isHigh(OUTPUTS[name]);

function setInputs(levels) {
  for (const [name, high] of Object.entries(levels)) pull(INPUTS[name], high);
}

/** Every change of an output since the last call, such as `+Y1`. All of them begin as off. */
function takeChanges() {
  const on = {};
  const changes = [];
  for (const { pin, high } of takeWrites()) {
    const name = Object.keys(OUTPUTS).find((output) => OUTPUTS[output] === pin);
    if (high === Boolean(on[name])) changes.push((high ? '-' : '+') + name);
    on[name] = !high;
  }
  return changes;
}

/** Starts cutpress, presses Start, lets `play` end it, and tells what happened to the pins. */
async function session(play) {
  setInputs({ Start: 0, Stop: 1, S1: 1, S2: 0, S3: 1, S4: 0, S5: 1 });
  const child = spawn(process.execPath, ['dist/cli/main.js', 'run', CONFIG], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const log = [];
  createInterface(child.stdout).on('line', (line) => {
    process.stderr.write(`${line}\n`);
    if (line.startsWith('{')) log.push(JSON.parse(line));
  });
  const ready = () => log.find(({ event }) => event === 'ready');
  await until(() => ready() || child.exitCode !== null);
  if (!ready()) throw new Error(`cutpress ended with status ${child.exitCode}`);
  const { controlPid } = ready();
  const atStart = takeChanges();
  // Start counts only once it has been seen released, so press until it takes.
  let polls = 0;
  await until(() => (setInputs({ Start: ++polls % 20 >= 10 }), isOn('Y1')));
  setInputs({ Start: 0, S3: 0, S2: 1 });
  await play(child, controlPid);
  const [status] = await closed;
  const driven = Object.keys(OUTPUTS).filter(
    (name) => read(`/sys/class/gpio/gpio${base + OUTPUTS[name]}/direction`) === 'out',
  );
  const stillOn = Object.keys(OUTPUTS).filter(isOn);
  return { atStart, changes: takeChanges(), status, driven, stillOn };
}

async function cutOneSheet(child) {
  await until(() => !isOn('Y1'));
  setInputs({ S1: 0, S2: 0, S3: 1 });
  await until(() => isOn('Y3'));
  setInputs({ S5: 0, S4: 1 });
  await until(() => !isOn('Y3'));
  setInputs({ S4: 0, S5: 1 });
  await until(() => !isOn('Lamp'));
  child.kill('SIGTERM');
}

async function killWithValveOn(_, controlPid) {
  await until(() => !isOn('Y1'));
  process.kill(controlPid, 'SIGKILL');
}

const signals = Object.entries({ ...INPUTS, ...OUTPUTS }).map(([name, pin]) => [
  name,
  { device: 'pi', pin, invert: name === 'Stop' || name in OUTPUTS },
]);
const config = {
  machine: 'cutter',
  job: { sheetMm: 840 },
  // The guest's processor is emulated.
  scan: '50ms',
  watchdog: '60s',
  timers: { T33: '500ms', T41: '2s', T42: '300ms', headTravel: '60s', armTravel: '60s' },
  devices: { pi: { driver: 'gpio', timeout: '5s' } },
  signals: Object.fromEntries(signals),
};
writeFileSync(CONFIG, JSON.stringify(config));
// The relay board's own resistors hold it off until the pins are driven.
for (const pin of Object.values(OUTPUTS)) pull(pin, true);
startTracing();

const cycle = await session(cutOneSheet);
const killed = await session(killWithValveOn);
process.stdout.write(`${JSON.stringify({ base, cycle, killed })}\n`);
