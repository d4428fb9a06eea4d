import { Random } from '../campaign/random.js';
import { attempt } from './mutants.js';
import { randomProgram } from './programs.js';
import { breachOf } from './reality.js';

/** Proves one random program, and checks the verdict on the real controller. `lie` says how it erred. */
export function audit(seed, folder, choices = {}) {
  const random = new Random(seed);
  const { machine, program, source, title } = randomProgram(random, choices);
  const proof = attempt(machine, program, source);
  const { verdict, said } = proof;
  let lie = null;
  if (verdict === 'proven') lie = breachOf(machine, proof.program, random);
  if (verdict === 'failed' && !proof.replay(folder).failure) lie = 'its scenario passes';
  return { verdict, said, title, lie: lie && `seed ${seed}, ${verdict}, but ${lie} (${title})` };
}
