import type { Config } from '../../config/config.js';
import { proveOwnLadder } from '../../verify/own-ladder.js';

/** The verdict on a user's own ladder, or on a described cycle's own rules. Empty with neither. */
export function ladderReport(config: Config): string {
  const { ladder, logic, description } = config.program;
  if (!ladder || (ladder.isShipped && !description?.rules.length)) return '';
  const proof = proveOwnLadder(config);
  const subject = ladder.isShipped ? 'the cycle' : ladder.file;
  const verify = `"cutpress verify${logic === 'both' || ladder.isShipped ? '' : ' --rules-only'}"`;
  if (proof.verdict === 'proven') {
    const what = logic === 'both' ? 'the rules, and to equal the statechart' : 'the rules';
    return `${ladder.isShipped ? 'The cycle' : subject} is proven to keep ${what}. ${verify} lists what that assumes.`;
  }
  if (proof.verdict === 'not proven') return `Warning: ${subject} is not proven: ${proof.reason}.`;
  const heading = `Warning: ${subject} fails its proof. ${verify} gives a scenario that shows it.`;
  return [heading, ...proof.report].join('\n  ');
}
