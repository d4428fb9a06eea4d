import type { SimulationRunner } from '../../src/sim/simulation-runner.js';
import type { Breach, Wires } from './rules.js';
import type { AcceptedCause, Subject } from './subjects.js';
import type { Counters } from './counters.js';

/**
 * Watches the simulated plant's counts of damage and of strokes. Damage or a second hit is a breach,
 * unless an accepted cause explains it, and then it is counted under that cause.
 */
export class DamageMonitor {
  /** When each injected failure was last present, as in "S3 on" or "no-air". */
  private readonly seenMs = new Map<string, number>();
  private checkedMs = 0;
  private damage = 0;
  private mostStrokes = Infinity;
  /** Every failure and move that has been present since a part was left in the die. */
  private readonly sinceStuck = new Set<string>();
  private wasToldOfPart = false;

  constructor(
    private readonly subject: Subject,
    private readonly sim: SimulationRunner,
    private readonly counters: Counters,
  ) {}

  /** Notes which failures are present. Call this after every move. */
  note(move: string, { nowMs, stuck, troubles, panel, plant } = this.sim.status()) {
    const signals = Object.entries(stuck).map(
      ([name, how]) => `${name} ${how === 'chatter' ? 'chattering' : how ? 'on' : 'off'}`,
    );
    const others = [move, ...(panel.includes('Power') ? [] : ['Power off'])];
    if (this.sim.simulator.lagMs > 0) others.push('slow link');
    const present = [...signals, ...troubles, ...others];
    if (!plant.partsInDie) this.sinceStuck.clear();
    for (const cause of [...present, ...this.ofDie()])
      this.sinceStuck.add(`since it stuck: ${cause}`);
    for (const cause of [...present, ...this.sinceStuck]) this.seenMs.set(cause, nowMs);
  }

  private ofDie() {
    const { program, memory, view } = this.sim.controller;
    const isToldOfPart = memory.latch.fault?.code.startsWith('part-') === true;
    const wasReset = this.wasToldOfPart && !isToldOfPart;
    this.wasToldOfPart = isToldOfPart;
    return [
      !program.fitted.includes('PartOut') && 'no PartOut',
      (view.inputs.SelManual || view.inputs.SelInch) && 'not in Auto',
      wasReset && 'die not cleared',
    ].filter((cause) => cause !== false);
  }

  beginRun(wires: Wires) {
    const breach = this.check();
    const isSingle = (wires.inputs.SelManual || wires.inputs.SelInch) && wires.has('TopCam');
    this.mostStrokes = isSingle ? this.sim.status().plant.strokes + 1 : Infinity;
    return breach;
  }

  /** Returns the breach, if any, in what the plant has done since the last check. */
  check(): Breach | null {
    const fromMs = this.checkedMs;
    this.checkedMs = this.sim.nowMs;
    const status = this.sim.status();
    this.note('wait', status);
    const { damage = 0, strokes = 0 } = status.plant;
    const { acceptedCauses } = this.subject;
    if (damage > this.damage && !this.isExplained('damage', acceptedCauses.damage, fromMs)) {
      return { rule: 'nothing is damaged', expect: { plant: { damage: this.damage } } };
    }
    this.damage = damage;
    if (strokes <= this.mostStrokes) return null;
    if (!this.isExplained('second hits', acceptedCauses.secondHit, fromMs)) {
      const expect = { plant: { strokes: this.mostStrokes } };
      return { rule: 'in Manual a press gives one stroke', expect };
    }
    this.mostStrokes = Infinity;
    return null;
  }

  private isExplained(harm: string, acceptedCauses: readonly AcceptedCause[] = [], fromMs: number) {
    const found = acceptedCauses.find(({ causes, forMs }) =>
      causes.every((cause) =>
        [...this.seenMs].some(([seen, atMs]) => cause.test(seen) && atMs + forMs >= fromMs),
      ),
    );
    if (found) this.counters.add(`${harm} explained by`, found.name);
    return found !== undefined;
  }
}
