import { loadConfig } from '../../config/load.js';
import { requireFeasibleJob } from '../../machines/job.js';
import type { ControlProcess } from '../supervisor/control-process.js';
import type { ServeOptions } from './serve.js';

export async function run(
  control: ControlProcess,
  configPath: string,
  options: ServeOptions & { readonly simulate?: boolean },
): Promise<number> {
  const loaded = loadConfig(configPath);
  requireFeasibleJob(loaded.program);
  const config = options.simulate ? { ...loaded, wiring: null } : loaded;
  // The control process loads its drivers while the supervisor loads the web server.
  control.prepare(config.wiring);
  return (await import('./serve.js')).serve(config, control, options);
}
