import { joinTexts, text, type Text } from '../../model/text.js';
import { SHORTEST_PRESS_MS, WINDOW_S, type DeviceStatus } from '../../io/link-meter.js';
import type { DeviceConfig } from '../../io/wiring.js';
import type { MachineProxy } from './machine-proxy.js';

/** This many retries within the window point to a real problem. */
const MANY_RETRIES = 3;

const MISSES = text(
  'It misses requests: give it a "gap", such as 20ms, or a longer "timeout", and check its cable and terminators. "cutpress probe" says which.',
  'Pierde peticiones: póngale un "gap", por ejemplo de 20ms, o un "timeout" más largo, y revise su cable y sus terminaciones. "cutpress probe" indica cuál.',
);
const LONG_SCAN = text('Set a shorter "scan".', 'Ponga un "scan" más corto.');
const SLOW_BUS = text(
  'Raise the baud rate, set a USB adapter\'s latency timer to 1 ms, or put fewer units on the bus. "cutpress check" gives the figures.',
  'Suba los baudios, ponga a 1 ms el temporizador de latencia del adaptador USB o deje menos unidades en el bus. "cutpress check" da las cifras.',
);
const HELD_UP = text(
  'Look for a busy network, module or computer, or a unit on the same bus that does not answer.',
  'Busque una red, un módulo o un equipo saturados, o una unidad del mismo bus que no responda.',
);

/** Warns while a device is read too seldom to catch a button, or keeps needing retries. */
export function warnOfPoorLinks(proxy: MachineProxy): void {
  const { wiring, program } = proxy.config;
  if (!wiring) return;
  const inputs = wiring.terminals.filter(({ signal }) => proxy.machine.inputs.bit(signal));
  const withInputs = new Set(inputs.map(({ device }) => device));
  const retries = new Map<string, Retries>();
  const slow = warner(proxy, 'slow-inputs');
  const retrying = warner(proxy, 'device-retries');

  proxy.on('status', () => {
    const { devices = {}, nowMs = 0 } = proxy.snapshot ?? {};
    const gaps = new Map<string, Text>();
    const misses = new Map<string, Text>();
    for (const [name, device] of Object.entries(devices)) {
      const recent = retries.get(name) ?? new Retries();
      retries.set(name, recent);
      const count = recent.update(device, nowMs);
      if (count >= MANY_RETRIES) misses.set(name, keepsRetrying(name));
      if (!withInputs.has(name) || (device.longestGapMs ?? 0) <= SHORTEST_PRESS_MS) continue;
      const remedy = count > 0 ? MISSES : remedyOf(device, wiring.devices[name], program.scanMs);
      gaps.set(name, hasGaps(name, Math.ceil(device.longestGapMs ?? 0), remedy));
    }
    slow(gaps);
    retrying(misses);
  });
}

/** The times of a device's last few retries. A lost link clears them, as its fault says more. */
class Retries {
  private total = 0;
  private timesMs: number[] = [];

  update({ retries, connected }: DeviceStatus, nowMs: number): number {
    const fresh = Array<number>(Math.min(MANY_RETRIES, retries - this.total)).fill(nowMs);
    this.total = retries;
    this.timesMs = [...this.timesMs, ...fresh]
      .filter((atMs) => connected && nowMs - atMs < 1000 * WINDOW_S)
      .slice(-MANY_RETRIES);
    return this.timesMs.length;
  }
}

/** Rewords a warning only when its devices change, or each new figure would be a log line. */
function warner(proxy: MachineProxy, code: string): (advice: Map<string, Text>) => void {
  let warned = '[]';
  return (advice) => {
    const names = JSON.stringify([...advice.keys()]);
    if (names === warned) return;
    warned = names;
    proxy.warn(code, advice.size > 0 ? joinTexts([...advice.values()]) : null);
  };
}

function remedyOf(device: DeviceStatus, config: DeviceConfig | undefined, scanMs: number): Text {
  if (2 * scanMs >= SHORTEST_PRESS_MS) return LONG_SCAN;
  const isSerial = config?.driver.startsWith('modbus-rtu') ?? false;
  return isSerial || (device.readEveryMs ?? 0) > SHORTEST_PRESS_MS / 4 ? SLOW_BUS : HELD_UP;
}

function hasGaps(name: string, gapMs: number, remedy: Text): Text {
  return text(
    `The inputs of device "${name}" went unread for ${gapMs} ms, so a short press of a button can be missed. ${remedy.en}`,
    `Las entradas del dispositivo "${name}" estuvieron ${gapMs} ms sin leer, así que puede perderse una pulsación corta. ${remedy.es}`,
  );
}

function keepsRetrying(name: string): Text {
  return text(
    `Requests to device "${name}" keep having to be sent again. ${MISSES.en}`,
    `Las peticiones al dispositivo "${name}" tienen que repetirse a menudo. ${MISSES.es}`,
  );
}
