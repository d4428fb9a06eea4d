import fs from 'node:fs';
import { createRequire } from 'node:module';
import { howToBuild } from '../../model/native.js';
import { readAttribute, setUpError, type Chip } from './sysfs.js';

/** onoff's `out` is missing on purpose: it drives the pin low, which pulses an active-low relay. */
export type Mode = 'in' | 'high' | 'low';

/** What is used of onoff. It is optional, so the project must compile without its types. */
interface Gpio {
  /** Its only public way to close this also unexports the pin, which may stop driving it. */
  readonly _valueFd: number;
  readSync(): 0 | 1;
  writeSync(level: 0 | 1): void;
}

interface Onoff {
  readonly Gpio: new (id: number, mode: Mode, options: { activeLow: boolean }) => Gpio;
}

const require = createRequire(import.meta.url);

export function loadOnoff(): Onoff {
  try {
    return require('onoff') as Onoff;
  } catch {
    // epoll is its native half.
    const remedy = howToBuild('epoll');
    throw setUpError(
      `the onoff package is not installed, or was not compiled for this Node. ${remedy.en}`,
      `el paquete onoff no está instalado, o no se compiló para este Node. ${remedy.es}`,
    );
  }
}

/** An exported pin, in raw levels: true is high. */
export class Pin {
  private readonly gpio: Gpio;

  constructor(
    private readonly chip: Chip,
    private readonly number: number,
    private readonly mode: Mode,
  ) {
    // If the pin cannot be read, fail here: onoff would leak a descriptor.
    readAttribute(chip, number, 'value');
    this.gpio = new (loadOnoff().Gpio)(chip.base + number, mode, { activeLow: false });
  }

  read(): boolean {
    return this.gpio.readSync() === 1;
  }

  write(high: boolean): void {
    this.gpio.writeSync(high ? 1 : 0);
  }

  /** onoff hides a failure to set these, and another program can change them at any time. */
  checkSettings(): void {
    const wanted = { direction: this.mode === 'in' ? 'in' : 'out', active_low: '0' };
    for (const [attribute, value] of Object.entries(wanted)) {
      const actual = readAttribute(this.chip, this.number, attribute);
      if (actual === value) continue;
      throw setUpError(
        `${attribute} of pin ${this.number} is ${actual}, not ${value}`,
        `"${attribute}" del pin ${this.number} vale "${actual}" y no "${value}"`,
      );
    }
  }

  /** The pin stays exported, and an output stays driven. */
  release(): void {
    fs.closeSync(this.gpio._valueFd);
  }
}
