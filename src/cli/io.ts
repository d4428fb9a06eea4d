// `cutpress io`: shows the inputs and numbers, and pulses one output at a time, for commissioning.
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { parseValues } from '../config/fields.js';
import { suggest } from '../config/files/problems.js';
import { loadConfig } from '../config/load.js';
import { duration, formatDuration } from '../model/fields.js';
import { withUnit } from '../model/numerics.js';
import { setupOf } from '../model/program.js';
import { INTERLOCK } from '../model/runtime-faults.js';
import { signalSpecs } from '../model/signals.js';
import { text } from '../model/text.js';
import { UserError } from '../model/errors.js';
import { spelling } from '../model/written.js';
import { commission } from '../runtime/app/commission.js';
import type { ControlProcess } from '../runtime/supervisor/control-process.js';
import type { MachineProxy } from '../runtime/supervisor/machine-proxy.js';
import { print } from './print.js';

const YES = /^(y|yes|s|si|sí)$/i;
const QUIT = /^(q|quit|exit)$/i;
/** Numbers may flicker, and would scroll the prompt away if every change were shown. */
const NUMBERS_EVERY_MS = 1000;
const OPTIONS = { '--pulse': duration(text('pulse', 'pulso'), 500, 50, 10_000) };

export async function io(
  control: ControlProcess,
  configPath: string,
  options: { pulse: string },
): Promise<number> {
  const parsed = parseValues(OPTIONS, { '--pulse': options.pulse });
  if (!parsed.ok) throw new UserError(parsed.problems.join('\n'));
  const config = loadConfig(configPath);
  if (!config.wiring) throw new UserError(`${configPath} has no devices to commission.`);

  return commission(config, control, async (proxy) => {
    const commissioning = new Commissioning(proxy, Number(parsed.values['--pulse']));
    await once(proxy, 'status');
    await commissioning.run(createInterface(process.stdin)[Symbol.asyncIterator]());
  });
}

/** The interactive prompt. Each pulse needs the user's confirmation. */
class Commissioning {
  private readonly outputs: string[];
  private readonly shown = new Map<string, string>();
  private numbersAtMs = -Infinity;

  constructor(
    private readonly proxy: MachineProxy,
    private readonly pulseMs: number,
  ) {
    const { machine, config } = proxy;
    this.outputs = machine.outputs.names.filter(
      (name) =>
        config.program.fitted.includes(name) &&
        name !== 'Heartbeat' &&
        !machine.axes?.some(({ move }) => move === name),
    );
    proxy.on('status', () => {
      this.showChanges();
      this.showNumbers();
    });
    proxy.on('event', (event) => {
      if (event.type !== 'fault' || event.fault.code === INTERLOCK) return;
      print(`${event.fault.cause.en} ${event.fault.remedy.en}`);
    });
  }

  async run(lines: AsyncIterator<string>): Promise<void> {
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
    const { about, safeOn, needs } = this.proxy.machine.outputs.specs[output] ?? {};
    const what = `${output} (${about?.en ?? ''})${needs ? ` and ${needs}` : ''}`;
    const how = `${safeOn ? 'OFF' : 'ON'} for ${formatDuration(this.pulseMs)}`;
    return `${what} will go ${how}. The machine may move. Is everyone clear? [y/N]`;
  }

  private async pulse(output: string): Promise<string> {
    const { proxy } = this;
    const { machine } = proxy;
    await proxy.request({ type: 'command', command: { type: 'reset' } });
    await proxy.request({ type: 'pulse', output, forMs: this.pulseMs });
    const isOver = (): boolean =>
      Object.entries(proxy.snapshot?.outputs ?? {}).every(
        ([name, on]) =>
          name === 'Heartbeat' || on === (machine.outputs.specs[name]?.safeOn ?? false),
      );
    while (!isOver() && !proxy.snapshot?.fault) await once(proxy, 'status');

    const { fault, inputs = {} } = proxy.snapshot ?? {};
    const setup = setupOf(machine, proxy.config.program);
    const obstacle = fault?.cause.en ?? machine.stopReason(inputs, setup);
    return obstacle === null ? `${output} was pulsed.` : `${output} was held back: ${obstacle}`;
  }

  private showChanges(): void {
    const { snapshot, machine } = this.proxy;
    for (const [name, on] of Object.entries(snapshot?.inputs ?? {})) {
      const level = snapshot?.stale.includes(name) ? '?' : on ? 'ON' : 'off';
      if (this.shown.get(name) === level) continue;
      this.shown.set(name, level);
      const about = signalSpecs(machine)[name]?.about.en ?? '';
      print(`  ${name.padEnd(14)}${level.padEnd(5)}${about}`);
    }
  }

  private showNumbers(): void {
    const { snapshot, machine } = this.proxy;
    if (!snapshot || snapshot.nowMs - this.numbersAtMs < NUMBERS_EVERY_MS) return;
    const { inputs = [], axes = [] } = machine.numerics ?? {};
    for (const { name, unit, about } of [...inputs, ...axes]) {
      const value = snapshot.values[name] ?? null;
      const reading = value === null ? '? (unread, or out of range)' : withUnit(value, unit);
      if (this.shown.get(name) === reading) continue;
      this.shown.set(name, reading);
      this.numbersAtMs = snapshot.nowMs;
      print(`  ${name.padEnd(14)}${reading}  ${about.en === name ? '' : about.en}`.trimEnd());
    }
  }
}
