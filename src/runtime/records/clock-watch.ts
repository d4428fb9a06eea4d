import { text, type Text } from '../../model/text.js';
import { builtTime } from '../../config/package.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { localTime } from './calendar.js';
import { CLOCK_TOLERANCE_MS } from './clock.js';

const CODE = 'clock-wrong';

/** Warns while the computer's date is in doubt. */
export class ClockWatch {
  private readonly builtTime = builtTime();
  /** The date less the monotonic time, which changes only when the date is set. */
  private offsetMs = Date.now() - performance.now();

  constructor(
    private readonly proxy: MachineProxy,
    private readonly recordAfter: (now: number) => Promise<number | null>,
  ) {}

  /** True if the date was set since this was last asked. */
  hasJumped(): boolean {
    const before = this.offsetMs;
    this.offsetMs = Date.now() - performance.now();
    return Math.abs(this.offsetMs - before) > CLOCK_TOLERANCE_MS;
  }

  /** Raises or withdraws the warning. It rejects if that takes the store, and the store fails. */
  async isInDoubt(now: number): Promise<boolean> {
    const warning = await this.warningAt(now);
    this.proxy.warn(CODE, warning);
    return warning !== null;
  }

  private async warningAt(now: number): Promise<Text | null> {
    if (now < this.builtTime - CLOCK_TOLERANCE_MS) {
      const built = localTime(this.builtTime).slice(0, 16);
      return dateIsBefore(text(`cutpress was built, on ${built}`, `la de cutpress, ${built}`));
    }
    const newest = await this.recordAfter(now);
    if (newest === null) return null;
    const time = localTime(newest).slice(0, 16);
    return dateIsBefore(text(`its newest record, of ${time}`, `la de su último registro, ${time}`));
  }
}

function dateIsBefore(what: Text): Text {
  return text(
    `This computer's date is before ${what.en}. Check the date: connect it to a time server, or set it by hand. Until then no record is deleted by age, and reports and the maintenance schedule may be wrong.`,
    `La fecha de este equipo es anterior a ${what.es}. Revise la fecha: conéctelo a un servidor de hora o ajústela a mano. Mientras tanto no se borra ningún registro por antigüedad, y los informes y el plan de mantenimiento pueden estar mal.`,
  );
}
