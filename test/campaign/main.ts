import { Command, InvalidArgumentError } from 'commander';
import { allMutants, runMutant } from './mutants.js';
import { scenarioOf } from './report.js';
import { runSession } from './session.js';
import { Counters } from './counters.js';

function positive(given: string) {
  const value = Number(given);
  if (Number.isSafeInteger(value) && value > 0) return value;
  throw new InvalidArgumentError('Write a whole number above 0.');
}

const options = new Command('npm run campaign --')
  .option('--hours <N>', 'machine-hours to simulate', positive, 10)
  .option('--seed <S>', 'the seed of the first session; the others count up from it', positive, 1)
  .option(
    '--mutants',
    'run each mutant of the shipped ladders in turn, in place of the sound logic',
  )
  .option('--described', 'run described machines only')
  .option('--scan <MS>', 'run every machine at this scan, in milliseconds', positive)
  .parse()
  .opts<{ hours: number; seed: number; mutants?: true; described?: true; scan?: number }>();

const mutants = options.mutants && allMutants();
const given = {
  isDescribed: options.described,
  scansMs: options.scan && [[options.scan, 1] as const],
};
const counters = new Counters();
let seed = options.seed;
let breaches = 0;
for (let hours = 0; hours < options.hours && breaches === 0; seed++) {
  const mutant = mutants?.[seed % mutants.length];
  const run = mutant ? runMutant(seed, mutant) : runSession(seed, undefined, given);
  counters.include(run.counters);
  hours += run.sim.nowMs / 3_600_000;
  if (!run.breach) continue;
  breaches++;
  console.log(`Seed ${seed} breaks "${run.breach.rule}" at ${run.sim.nowMs} ms.`);
  if (mutant) console.log(`Its mutant.awl is ${mutant.machine}.awl, changed in ${mutant.title}.`);
  console.log(`Save this and run it with cutpress simulate:\n\n${scenarioOf(seed, run)}`);
}

console.log(counters.toString());
console.log(`Seeds ${options.seed} to ${seed - 1}: ${breaches ? 'a' : 'no'} rule was broken.`);
process.exitCode = breaches;
