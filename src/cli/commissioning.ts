import { once } from 'node:events';
import { INTERLOCK } from '../model/runtime-faults.js';
import { signalSpecs } from '../model/signals.js';
import { suggest } from '../config/files/problems.js';
import { formatDuration } from '../model/fields.js';
import { setupOf } from '../model/program.js';
import { spelling } from '../model/written.js';
import type { Station } from '../runtime/supervisor/machine-proxy.js';
import { print } from './print.js';

const YES = /^(y|yes|s|si|sí)$/i;
const QUIT = /^(q|quit|exit)$/i;

/** The conversation of `cutpress io`. */
export class Commissioning {
  private readonly outputs: string[];
  private readonly shown = new Map<string, string>();

  constructor(
    private readonly station: Station,
    private readonly pulseMs: number,
  ) {
    const { machine, config } = station;
    this.outputs = machine.outputs.names.filter(
      (name) =>
        config.program.fitted.includes(name) && name !== 'Heartbeat' && name !== machine.axis?.move,
    );
    station.on('status', () => this.showChanges());
    station.on('event', (event) => {
      if (event.type !== 'fault' || event.fault.code === INTERLOCK) return;
      print(`${event.fault.cause.en} ${event.fault.remedy.en}`);
    });
  }

  async converse(lines: AsyncIterator<string>): Promise<void> {
    const ask = async (question: string): Promise<string> => {
      print(question);
      const line = await lines.next();
      return line.done ? 'q' : line.value.trim();
    };
    for (;;) {
      const given = await ask(`Type an output to pulse (${this.outputs.join(', ')}), or q.`);
      if (QUIT.test(given)) return;
      if (given === '') continue;
      const output = spelling(given, this.outputs);
      if (!output) print(`That is not an output. ${suggest(given, this.outputs).en}`);
      else if (YES.test(await ask(this.warning(output)))) print(await this.pulse(output));
      else print('Nothing was switched.');
    }
  }

  private warning(output: string): string {
    const { about, safeOn, needs } = this.station.machine.outputs.specs[output] ?? {};
    const what = `${output} (${about?.en ?? ''})${needs ? ` and ${needs}` : ''}`;
    const how = `${safeOn ? 'OFF' : 'ON'} for ${formatDuration(this.pulseMs)}`;
    return `${what} will go ${how}. The machine may move. Is everyone clear? [y/N]`;
  }

  private async pulse(output: string): Promise<string> {
    const { station } = this;
    const { machine } = station;
    await station.request({ type: 'command', command: { type: 'reset' } });
    await station.request({ type: 'pulse', output, forMs: this.pulseMs });
    const isOver = (): boolean =>
      Object.entries(station.snapshot?.outputs ?? {}).every(
        ([name, on]) =>
          name === 'Heartbeat' || on === (machine.outputs.specs[name]?.safeOn ?? false),
      );
    while (!isOver() && !station.snapshot?.fault) await once(station, 'status');

    const { fault, inputs = {} } = station.snapshot ?? {};
    const setup = setupOf(machine, station.config.program);
    const obstacle = fault?.cause.en ?? machine.stopReason(inputs, setup);
    return obstacle === null ? `${output} was pulsed.` : `${output} was held back: ${obstacle}`;
  }

  private showChanges(): void {
    const { snapshot, machine } = this.station;
    for (const [name, on] of Object.entries(snapshot?.inputs ?? {})) {
      const level = snapshot?.stale.includes(name) ? '?' : on ? 'ON' : 'off';
      if (this.shown.get(name) === level) continue;
      this.shown.set(name, level);
      const about = signalSpecs(machine)[name]?.about.en ?? '';
      print(`  ${name.padEnd(14)}${level.padEnd(5)}${about}`);
    }
  }
}
