import type { Config } from '../../config/config.js';
import { readTextFile } from '../../config/files/text-file.js';
import { tokenOf } from '../../config/token.js';
import { UserError } from '../../model/user-error.js';

/** Only warnings, as the service may have a token or a file that this user has not. */
export function startWarnings({ http, mqtt }: Config): string[] {
  const attempts = [
    () => tokenOf(http, process.env),
    () => mqtt?.caFile && readTextFile(mqtt.caFile),
  ];
  return attempts.flatMap((attempt) => {
    try {
      attempt();
      return [];
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return [`Warning: "cutpress run" would not start. ${error.message}`];
    }
  });
}
