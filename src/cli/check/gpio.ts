import type { Config } from '../../config/config.js';
import { PI_CHIPS } from '../../io/gpio/sysfs.js';
import { applyPolarity, plansOf, type Plan } from '../../io/plan.js';
import type { DeviceConfig } from '../../io/wiring.js';
import { machineOf } from '../../machines/index.js';

/** From power-up, a Pi pulls pins 0 to 8 up and the others down. */
const LAST_PULLED_UP = 8;

interface OutputPin {
  readonly signal: string;
  readonly pin: number;
  readonly safeHigh: boolean;
  readonly safeOn: boolean;
}

/** Reports the levels of a Pi's output pins before cutpress starts. Empty with no such pins. */
export function checkGpio({ program, wiring }: Config): string[] {
  if (!wiring) return [];
  const pins = plansOf(machineOf(program), program, wiring)
    .filter(({ config }) => isPi(config))
    .flatMap(outputPins)
    .sort((a, b) => a.pin - b.pin);
  if (pins.length === 0) return [];
  return [
    ...pins.flatMap((pin) => pullHazard(pin) ?? []).map((hazard) => `Warning: ${hazard}`),
    'Add to /boot/firmware/config.txt, so that the firmware sets the outputs safe as the Pi boots:',
    ...firmwareLine(pins, true),
    ...firmwareLine(pins, false),
  ];
}

export function isPi(device: DeviceConfig): boolean {
  return device.driver === 'gpio' && (device.chip === null || PI_CHIPS.includes(device.chip));
}

function outputPins({ outputs, safe }: Plan): OutputPin[] {
  const high = applyPolarity(outputs, safe.on);
  return outputs.points.map(({ bit, address }) => ({
    signal: outputs.signals.namesOf(bit).join(),
    pin: address,
    safeHigh: (high & bit) !== 0,
    safeOn: (safe.on & bit) !== 0,
  }));
}

/** Returns null if the Pi's power-up pull resistor holds the pin at its safe level. */
export function pullHazard({ signal, pin, safeHigh, safeOn }: OutputPin): string | null {
  if (safeHigh === pin <= LAST_PULLED_UP) return null;
  const [pulled, needed, better] = safeHigh ? ['down', 'up', '0 to 8'] : ['up', 'down', '9 to 27'];
  return (
    `pin ${pin} is pulled ${pulled} at power-up, which can switch ${signal} ${safeOn ? 'off' : 'on'}. ` +
    `Use a pin from ${better}, or fit a pull-${needed} resistor.`
  );
}

function firmwareLine(pins: readonly OutputPin[], high: boolean): string[] {
  const numbers = pins.filter(({ safeHigh }) => safeHigh === high).map(({ pin }) => pin);
  return numbers.length > 0 ? [`gpio=${numbers.join(',')}=op,${high ? 'dh' : 'dl'}`] : [];
}
