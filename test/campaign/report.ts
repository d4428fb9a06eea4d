import { Document, visit } from 'yaml';
import { asWritten, formatDuration } from '../../src/model/fields.js';
import type { Machine } from '../../src/model/machine.js';
import { configOf } from '../../src/sim/scenario/write.js';
import { MonitoredRun, type Move } from './monitored-run.js';

const MOST_REPLAYS = 200;

/** The breach as a scenario. It expects the right behaviour, so it fails until that is so. */
export function scenarioOf(seed: number, failed: MonitoredRun) {
  const { sim, moves, breach } = shrunk(failed);
  const { machine, program } = sim.controller;
  const scenario = new Document({
    version: 1,
    name: `seed ${seed} breaks "${breach?.rule}"`,
    config: {
      ...configOf(machine, program),
      debounce: formatDuration(program.debounceMs),
      ...(program.job && { job: asWritten(machine.job, program.job) }),
    },
    steps: [...joinWaits(moves).map((move) => written(machine, move)), { expect: breach?.expect }],
  });
  visit(scenario, { Collection: (_, node, ancestors) => void (node.flow = ancestors.length > 4) });
  return scenario.toString();
}

/** Drops ever shorter runs of moves, for as long as the same rule still breaks. */
function shrunk(failed: MonitoredRun) {
  let best = failed;
  let replays = 0;
  for (let size = failed.moves.length >> 1; size > 0; size >>= 1) {
    for (let from = 0; from < best.moves.length && replays++ < MOST_REPLAYS;) {
      const run = replay(
        failed,
        best.moves.filter((_, at) => at < from || at >= from + size),
      );
      if (run?.breach?.rule === failed.breach?.rule) best = run ?? best;
      else from += size;
    }
  }
  return best;
}

/** Runs the moves afresh. Returns null if a scenario would refuse them. */
function replay({ subject, config }: MonitoredRun, moves: readonly Move[]) {
  const run = new MonitoredRun(subject, config);
  for (const move of moves) {
    if (run.breach) break;
    const isJob = move.type === 'command' && move.command.type === 'job';
    if (isJob && run.sim.controller.memory.production.progress.running) return null;
    run.make(move);
  }
  return run;
}

function joinWaits(moves: readonly Move[]) {
  const joined: Move[] = [];
  for (const move of moves) {
    const last = joined.at(-1);
    if (move.type !== 'wait' || last?.type !== 'wait') joined.push(move);
    else joined[joined.length - 1] = { type: 'wait', forMs: last.forMs + move.forMs };
  }
  return joined;
}

function written(machine: Machine, move: Move) {
  if ('forMs' in move) return { [move.type]: `${move.forMs}ms` };
  if (move.type === 'restart') return { restart: true };
  if (move.type === 'command') {
    const { command } = move;
    if (command.type === 'jog') return { jog: command.move ?? 'none' };
    return command.type === 'job'
      ? { job: asWritten(machine.job, command.job) }
      : { command: command.type };
  }
  const { type, ...argument } = move;
  return { [type]: Object.values(argument)[0] };
}
