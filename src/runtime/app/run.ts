import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Config } from '../../config/config.js';
import { fieldsSchema } from '../../config/fields.js';
import { configFrom, loadConfig, machineName } from '../../config/load.js';
import type { Machine } from '../../model/machine.js';
import { UserError } from '../../model/errors.js';
import { jobRefusal, requireFeasibleJob } from '../../machines/job.js';
import { machineNamed, machineOf, MACHINES } from '../../machines/index.js';
import type { ControlProcess } from '../supervisor/control-process.js';
import type { ServeOptions } from './serve.js';

export function run(
  control: ControlProcess,
  configPath: string,
  options: ServeOptions & { readonly simulate?: boolean },
): Promise<number> {
  const config = loadConfig(configPath);
  requireFeasibleJob(config.program);
  return serve(options.simulate ? { ...config, wiring: null } : config, control, options);
}

export function demo(
  control: ControlProcess,
  given: string = MACHINES[0].name,
  options: ServeOptions,
): Promise<number> {
  const { data: name } = machineName.safeParse(given);
  const demoKeys = name === undefined ? undefined : demoKeysOf(machineNamed(name));
  return serve(demoKeys ? configFrom(demoKeys) : demoConfig(given), control, {
    ...options,
    demoKeys,
    data: options.data ?? temporaryFolder(),
    operator: true,
  });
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

/** The control process loads its drivers while the supervisor loads the web server. */
async function serve(
  config: Config,
  control: ControlProcess,
  options: ServeOptions,
): Promise<number> {
  control.prepare(config.wiring);
  return (await import('./serve.js')).serve(config, control, options);
}

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cutpress-demo-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
