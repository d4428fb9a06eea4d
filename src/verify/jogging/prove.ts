// Proves `JOG_RULES`, one move at a time, by running the real gate against any inputs, halts and
// selections. Between jogs, the outputs that can bear on the move may be left at any levels, which
// stands for all the other jogs. The proof of the logic covers the rest of setup.
import { signalsIn } from '../../model/condition.js';
import type { JogMove } from '../../model/jog-moves.js';
import type { Machine } from '../../model/machine.js';
import type { Program } from '../../model/program.js';
import type { Scan } from '../../model/scan.js';
import type { Bits, Levels } from '../../model/signals.js';
import type { DescribedRun } from '../../safety/described-run.js';
import { Gate, SUSPENDED, type GateMemory } from '../../safety/gate.js';
import { copyOf } from '../model/checker.js';
import { Environment, type Runtime } from '../model/environment.js';
import { TooLarge, type Limits } from '../search/graph.js';
import { fingerprintOf, keyOf, stateFrom } from '../search/key.js';
import { Setter, type SetterMemory } from './setter.js';

interface JogState {
  readonly runtime: Runtime;
  readonly gate: GateMemory;
  readonly setter: SetterMemory;
}

export interface JogProof {
  /** The one of `JOG_RULES` that does not hold, or null. */
  broken: string | null;
  states: number;
  transitions: number;
}

/** Throws `TooLarge` past the limits. */
export function proveJogging(machine: Machine, program: Program, limits: Limits): JogProof {
  const proof: JogProof = { broken: null, states: 0, transitions: 0 };
  for (const move of machine.jogMoves ?? []) {
    const system = new JogSystem(machine, program, move);
    const fingerprints = new Set<string>();
    const keyFor = (state: JogState): string => keyOf(state, system.environment.clock).key;
    // A set's iterator also visits what is added on the way.
    const keys = new Set([keyFor(system.atPowerUp)]);
    for (const key of keys) {
      system.scan(stateFrom(key) as unknown as JogState, (next, broken) => {
        if (++proof.transitions > limits.transitions)
          throw new TooLarge(`over ${limits.transitions} transitions in setup`);
        proof.broken ??= broken;
        if (next && fingerprints.size < fingerprints.add(fingerprintOf(next)).size)
          keys.add(keyFor(next));
      });
      if (proof.broken) return proof;
    }
    proof.states += keys.size;
  }
  return proof;
}

class JogSystem {
  readonly environment: Environment;
  readonly atPowerUp: JogState;
  private readonly gate: Gate;
  private readonly setter: Setter;
  private readonly conditional: Bits;
  private readonly inputs: Levels;
  private readonly mayBeLeftOn: readonly string[];

  constructor(
    private readonly machine: Machine,
    program: Program,
    private readonly move: JogMove,
  ) {
    const environment = (this.environment = new Environment(machine, program));
    this.gate = new Gate(machine);
    this.setter = new Setter(machine, move);
    this.conditional = machine.outputs.where(({ isConditional }) => isConditional);
    this.mayBeLeftOn = outputsBearingOn(machine, move);
    const fixed = inputsOfNoAccount(machine).map((name) => [name, { value: false }] as const);
    this.inputs = Object.create(environment.view.inputs, Object.fromEntries(fixed)) as Levels;
    const memories = { gate: this.gate.initial(), setter: this.setter.initial() };
    this.atPowerUp = { runtime: environment.atPowerUp, ...memories };
  }

  /** Gives every outcome of a scan in setup. One that ends in a fault leads to no state. */
  scan(before: JogState, give: (next: JogState | null, broken: string | null) => void): void {
    const { environment, gate, machine, conditional } = this;
    const { oracle, view } = environment;
    oracle.each(() => {
      environment.begin(before.runtime);
      if (!gate.suspendsLogic(before.gate, view)) return;
      const after = copyOf(before);
      const run = after.gate.run as DescribedRun;
      const previous = before.runtime.outputs | this.leftOn(run);
      if (run.setup) run.setup.jogged = previous & ~conditional;

      const scan = this.scanWithSelection();
      const verdict = gate.enforce(after.gate, SUSPENDED, previous, scan);
      const next = verdict.broken ? (run.setup?.jogged ?? 0) : verdict.outputs & ~conditional;
      const levels = machine.outputs.levels(previous);
      const breaksRule =
        verdict.broken !== null &&
        !machine.interlocks.some((one) => one.isBroken(levels, levels, scan, run));
      const outcome = {
        previous: previous & ~conditional,
        next,
        isRunning: run.running,
        breaksRule,
      };
      const broken = this.setter.follow(after.setter, scan, outcome);

      const outputs = verdict.outputs & (run.running ? ~0 : conditional);
      if (run.setup) run.setup.jogged &= outputs;
      give(verdict.broken ? null : { ...after, runtime: { ...after.runtime, outputs } }, broken);
    });
  }

  /** What earlier jogs have left on. Until a move is selected, the gate treats all outputs alike. */
  private leftOn({ setup, running }: DescribedRun): Bits {
    if (!setup || running) return 0;
    const names = setup.selected === null ? this.mayBeLeftOn.slice(0, 1) : this.mayBeLeftOn;
    const { oracle } = this.environment;
    return this.machine.outputs.bits(names.filter((name) => oracle.ask(`left on ${name}`)));
  }

  /** Selecting none stands for selecting any other move, which has a proof of its own. */
  private scanWithSelection(): Scan {
    const { oracle, view } = this.environment;
    const chosen = (): string | null => (oracle.ask('this move') ? this.move.name : null);
    const selection = { value: oracle.ask('a selection') ? chosen() : undefined };
    return Object.create(view, { inputs: { value: this.inputs }, selection }) as Scan;
  }
}

/** The signals of each of the user's rules. */
function ruledSignals({ description }: Machine): string[][] {
  return (description?.rules ?? []).map((rule) =>
    'never' in rule ? signalsIn(rule.never) : [rule.output, ...signalsIn(rule.onlyIf)],
  );
}

/** The move's own outputs, those that share a rule with it, and one that stands for all the others. */
function outputsBearingOn(machine: Machine, { sets, resets, endsOn }: JogMove): string[] {
  const { outputs, jogMoves = [] } = machine;
  const sensors = typeof endsOn === 'object' ? Object.values(endsOn.cylinder.sensors) : [];
  const conditional = outputs.where(({ isConditional }) => isConditional);
  // A move may switch any conditional output.
  const own = [...outputs.namesOf(sets | resets | conditional), ...sensors];
  const ruled = ruledSignals(machine).filter((names) => names.some((name) => own.includes(name)));
  const bearing = sets | resets | outputs.bits(ruled.flat());
  const lasting = jogMoves.reduce(
    (bits, one) => bits | (one.endsOn === 'release' ? 0 : one.sets),
    0,
  );
  return [
    ...outputs.namesOf(lasting & bearing),
    ...outputs.namesOf(lasting & ~bearing).slice(0, 1),
  ];
}

/** Sensors that only conditional outputs read, where no rule reads those. They would only multiply the work. */
function inputsOfNoAccount(machine: Machine): string[] {
  const { description, outputs } = machine;
  if (outputs.where(({ isConditional, isRuled }) => isConditional && isRuled)) return [];
  const ruled = ruledSignals(machine).flat();
  const { inputs = [], numerics } = description ?? {};
  return [...inputs.filter(({ kind }) => kind === 'sensor'), ...(numerics?.comparisons ?? [])]
    .map(({ name }) => name)
    .filter((name) => !ruled.includes(name));
}
