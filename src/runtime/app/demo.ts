import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Config } from '../../config/config.js';
import { fieldsSchema } from '../../config/fields.js';
import { configFrom, loadConfig, machineName } from '../../config/load.js';
import { machineNamed, machineOf, MACHINES } from '../../machines/index.js';
import { jobRefusal, requireFeasibleJob } from '../../machines/job.js';
import { UserError } from '../../model/errors.js';
import type { Machine } from '../../model/machine.js';
import { text } from '../../model/text.js';
import { FILE_MISTAKES } from '../api/limits.js';
import { STOP_SIGNALS } from '../control/messages.js';
import { ControlProcess } from '../supervisor/control-process.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import { FileWatch } from './file-watch.js';
import { serve, type ServeOptions } from './serve.js';

export function demo(
  control: ControlProcess,
  given: string = MACHINES[0].name,
  options: ServeOptions,
): Promise<number> {
  const { data: name } = machineName.safeParse(given);
  if (name === undefined) return followFile(control, given, options);
  const demoKeys = demoKeysOf(machineNamed(name));
  const data = options.data ?? temporaryFolder();
  return serve(configFrom(demoKeys), control, { ...options, demoKeys, data, operator: true });
}

/** Begins again with the new machine each time the file is saved, unless it has mistakes. */
async function followFile(
  first: ControlProcess,
  path: string,
  options: ServeOptions,
): Promise<number> {
  const watch = new FileWatch(path);
  const data = options.data ?? temporaryFolder();
  const demo = { control: first, config: demoConfig(path), port: options.port, isOver: false };
  const onServing = (proxy: MachineProxy, port: number): void => {
    // The open page must find the next machine where it found this one.
    demo.port = port;
    watch.onSave(() => {
      const next = reloaded(path, proxy);
      if (!next || JSON.stringify(next) === JSON.stringify(demo.config)) return;
      watch.pause();
      demo.config = next;
      demo.control.shutdown();
    });
  };
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => {
      demo.isOver = true;
      demo.control.shutdown();
    });
  }

  for (;;) {
    const { config, control, port } = demo;
    const status = await serve(config, control, {
      ...options,
      port,
      data,
      onServing,
      operator: true,
    });
    if (demo.isOver || demo.config === config) return status;
    // The last machine's job, fault and records would only confuse the trial of the next.
    if (options.data === undefined) rmSync(data, { recursive: true, force: true });
    demo.control = new ControlProcess();
  }
}

/** The file's configuration, or null with a warning that lists its mistakes. */
function reloaded(path: string, proxy: MachineProxy): Config | null {
  try {
    const config = demoConfig(path);
    proxy.warn(FILE_MISTAKES, null);
    return config;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    proxy.warn(
      FILE_MISTAKES,
      text(
        `The file has mistakes, so this is still the last good machine.\n${error.message}`,
        `El archivo tiene errores, así que esta sigue siendo la última máquina válida.\n${error.message}`,
      ),
    );
    return null;
  }
}

/** Takes a file's machine and port only, so a demo never reaches its devices, broker or SCADA. */
function demoConfig(given: string): Config {
  if (!existsSync(given) && !/[./\\]/.test(given)) {
    const names = MACHINES.map((one) => one.name).join(', ');
    throw new UserError(
      `There is no machine or file called "${given}". Give a configuration, or one of: ${names}.`,
    );
  }
  const { program, plant, watchdogMs, http, file } = loadConfig(given);
  requireFeasibleJob(program);
  const usual = configFrom(demoKeysOf(MACHINES[0]));
  const machine = machineOf(program);
  const usualJob = fieldsSchema(machine.job).parse(machine.plant.demo.job);
  const job = program.job ?? (jobRefusal(program, usualJob) ? null : usualJob);
  return {
    ...usual,
    // A demo asks for no token, so its backups must not hold a file that contains one.
    file: (http.token ?? http.tokenFile) === null ? file : null,
    program: { ...program, job },
    plant,
    watchdogMs,
    http: { ...usual.http, port: http.port },
  };
}

function demoKeysOf({ name, plant }: Machine): object {
  return { machine: name, ...plant.demo };
}

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cutpress-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
