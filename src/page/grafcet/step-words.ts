import type { GrafcetStep } from '../../model/grafcet.js';
import { say } from '../words.js';

/** Nothing, for a step whose words would only repeat its number and actions. */
export function commentOn({ name, about, isHoming }: GrafcetStep, number: number): string {
  const isUnnamed = name === `step${number}` && about.en.startsWith(`step ${number}`);
  return isHoming || isUnnamed ? '' : say(about);
}
