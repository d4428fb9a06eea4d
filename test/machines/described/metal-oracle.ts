// Watches a simulated machine's cylinders and output terminals, and nothing of its controller.
import { factsOf } from '../../campaign/facts.js';
import { conditionOf } from '../../campaign/condition.js';

/** The share of the stroke in which an end sensor is on. */
const REED = 0.02;
/** A cylinder runs on by up to this share of its stroke while its valve shifts and it slows down. */
const OVERRUN = 0.15;
/** The gate takes a scan to act on a sensor. */
const REACTION_MS = 4;
/** No random step that ends by itself lasts this long. */
const LONGEST_STEP_MS = 400;

export class MetalOracle {
  /** Each is words that the warning about it must contain. */
  readonly broken = new Set<string>();
  private readonly cylinders;
  private readonly facts;
  private readonly rules;
  private outputs = {};
  private nowMs = 0;
  private pressedMs = 0;
  private wasHeld = false;
  private isHoming = false;
  private isInSetup = false;
  private readonly sinceMs = new Map<string, number>();

  constructor(
    private readonly written,
    { plant },
  ) {
    this.facts = factsOf(written);
    this.cylinders = this.facts.cylinders.map((one) => ({
      ...{ ...one, valve: written.cylinders[one.name].valve ?? 'monostable' },
      ...{ position: 0, direction: 0, sentOutMs: 0, lastCoil: null, letGoAt: null },
    }));
    this.rules = (written.rules ?? []).map((rule) => ({
      ...rule,
      condition: conditionOf(rule.never ?? rule.onlyIf),
      words: rule.never ? `"never ${rule.never}"` : `"${rule.start} starts only if ${rule.onlyIf}"`,
    }));
    const advance = plant.advance.bind(plant);
    plant.advance = (dtMs, outputs, target, panel) => {
      this.switched(outputs, panel);
      advance(dtMs, outputs, target, panel);
      this.nowMs += dtMs;
      this.moved(plant.figures());
      this.lasted();
    };
  }

  private switched(outputs, panel) {
    const before = this.outputs;
    this.outputs = outputs;
    this.isInSetup = panel[this.facts.key] === true;
    const isOn = (levels) => this.facts.moving.some((name) => levels[name]);
    const isHeld = this.facts.buttons.every((name) => panel[name]);
    if (isHeld && !this.wasHeld) this.pressedMs = this.nowMs;
    const isLetGo = this.wasHeld && !isHeld;
    this.wasHeld = isHeld;
    if (isLetGo) this.sinceMs.set('let go', this.nowMs);
    const isDropped = isOn(before) && !isOn(outputs);
    if (isDropped) this.isHoming = this.cylinders.some(({ position }) => position > OVERRUN);
    for (const name in outputs) {
      if (outputs[name] !== (before[name] ?? false))
        this.started(`${name}${outputs[name] ? '+' : '-'}`);
    }
    for (const one of this.cylinders) {
      const { out, home } = one.coils;
      if (outputs[out] && !before[out]) [one.sentOutMs, this.isHoming] = [this.nowMs, false];
      one.lastCoil = outputs[out] ? out : outputs[home] ? home : one.lastCoil;
      if (isDropped && this.nowMs - this.sinceMs.get('let go') <= REACTION_MS)
        one.letGoAt = one.position;
      if (outputs[out]) one.letGoAt = null;
    }
  }

  private moved(positions) {
    const begun = this.cylinders.filter((one) => {
      const direction = Math.sign(positions[one.name] - one.position);
      const hasBegun = direction !== 0 && direction !== one.direction;
      one.direction = direction;
      return hasBegun;
    });
    for (const one of begun) {
      this.started(`${one.name}${one.direction > 0 ? '+' : '-'}`);
      const isDrivenHome = this.isHoming && one.direction < 0 && this.outputs[one.coils.home];
      const isLaterOut = (other) => other.sentOutMs > one.sentOutMs && other.position > OVERRUN;
      if (isDrivenHome && !this.isInSetup && !this.written.home && this.cylinders.some(isLaterOut))
        this.broken.add('no one homing order');
    }
    for (const one of this.cylinders) {
      one.position = positions[one.name];
      if (one.letGoAt !== null && one.position > one.letGoAt + OVERRUN)
        this.broken.add(
          this.isInSetup ? '"letting go stops a jog"' : '"letting go too soon stops the cycle"',
        );
    }
  }

  private started(move: string) {
    for (const { start, condition, words } of this.rules) {
      if (start === move && !condition(this.reader(), true)) this.broken.add(words);
    }
  }

  private lasted() {
    for (const { never, condition, words } of this.rules) {
      const isTrue =
        never && (condition(this.reader(), true) || condition(this.reader(true), true));
      if (this.hasLasted(words, isTrue, REACTION_MS)) this.broken.add(words);
    }
    const isUnattended = !this.isInSetup && this.nowMs - this.pressedMs > LONGEST_STEP_MS;
    if (this.hasLasted('Probe', this.outputs.Probe && isUnattended, LONGEST_STEP_MS / 4))
      this.broken.add('Probe stays on');
  }

  private hasLasted(what: string, isTrue, forMs: number) {
    if (!isTrue) this.sinceMs.delete(what);
    else if (!this.sinceMs.has(what)) this.sinceMs.set(what, this.nowMs);
    return this.nowMs - this.sinceMs.get(what) > forMs;
  }

  /** With `byMotion`, a bistable valve's last coil counts as on while it still moves the cylinder. */
  private reader(byMotion = false) {
    const levels = { ...this.outputs };
    for (const { sensors, coils, position, direction, valve, lastCoil } of this.cylinders) {
      levels[sensors.home] = position <= REED;
      levels[sensors.out] = position >= 1 - REED;
      const isDriving = position > REED && direction === (lastCoil === coils.out ? 1 : -1);
      if (byMotion && valve === 'bistable' && isDriving) levels[lastCoil] = true;
    }
    return (name, level) => (levels[name] ?? false) === level;
  }
}
