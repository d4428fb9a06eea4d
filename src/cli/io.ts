import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { commission } from '../runtime/app/commission.js';
import { parseValues } from '../config/fields.js';
import { loadConfig } from '../config/load.js';
import { duration } from '../model/fields.js';
import { text } from '../model/text.js';
import { UserError } from '../model/user-error.js';
import type { ControlProcess } from '../runtime/supervisor/control-process.js';
import { Commissioning } from './commissioning.js';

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
    await commissioning.converse(createInterface(process.stdin)[Symbol.asyncIterator]());
  });
}
