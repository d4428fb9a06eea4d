// The header's simulated pins, as a script in the guest sees them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const LINES = '/sys/devices/platform/gpio-sim.0/gpiochip0';
const TRACING = '/sys/kernel/tracing';
const POLL_MS = 50;
const MAX_POLLS = 4000;

export const read = (path) => readFileSync(path, 'utf8').trim();
export const isHigh = (pin) => read(`${LINES}/sim_gpio${pin}/value`) === '1';
export const pull = (pin, up) =>
  writeFileSync(`${LINES}/sim_gpio${pin}/pull`, `pull-${up ? 'up' : 'down'}`);

export const base = readdirSync('/sys/class/gpio')
  .filter((name) => name.startsWith('gpiochip'))
  .map((name) => `/sys/class/gpio/${name}`)
  .filter((chip) => read(`${chip}/label`) === 'pinctrl-bcm2711')
  .map((chip) => Number(read(`${chip}/base`)))[0];

/** Resolves with the first result that is true. */
export async function until(passes) {
  for (let polls = 0; polls < MAX_POLLS; polls++) {
    const result = await passes();
    if (result) return result;
    await sleep(POLL_MS);
  }
  throw new Error(`gave up waiting for ${passes}`);
}

export function startTracing() {
  writeFileSync(`${TRACING}/events/gpio/gpio_value/filter`, 'get == 0');
  writeFileSync(`${TRACING}/events/gpio/gpio_value/enable`, '1');
}

/** Every write to a pin since the last call, as the kernel saw it. */
export function takeWrites() {
  const lines = read(`${TRACING}/trace`).matchAll(
    /-(\d+) +\[.* ([\d.]+): gpio_value: (\d+) set (\d)/g,
  );
  writeFileSync(`${TRACING}/trace`, '');
  return [...lines].map(([, pid, seconds, id, level]) => ({
    pid: Number(pid),
    atMs: 1000 * seconds,
    pin: id - base,
    high: level === '1',
  }));
}
