import { waitingFor } from '../../src/scan/status.js';
import { troublesOf } from '../../src/sim/actions.js';
import type { Random } from './random.js';
import type { Rig } from './monitored-run.js';
import type { Levels } from './rules.js';
import type { Mode } from './subjects.js';

/** People who work a machine, abuse it, and put it right again. */
export class Crew {
  private readonly inputs: string[];
  private readonly panel: string[];
  private readonly buttons: string[];
  private readonly sensors: string[];
  private mode: Mode = 'Auto';

  constructor(
    private readonly rig: Rig,
    private readonly random: Random,
  ) {
    const { machine, program } = rig.sim.controller;
    const { specs } = machine.inputs;
    this.inputs = program.fitted.filter((name) => name in specs);
    this.panel = this.inputs.filter((name) => specs[name].panel);
    this.buttons = this.inputs.filter((name) => specs[name].panel === 'button');
    this.sensors = this.inputs.filter((name) => !specs[name].panel);
  }

  /** The panel is in any position at power-up. */
  powerUp() {
    this.set(Object.fromEntries(this.panel.map((name) => [name, this.random.chance(0.4)])));
    this.wait(this.random.between(1, 5000));
  }

  /** A spell of work, then up to three upsets that overlap, and work among them. */
  round() {
    const { random } = this;
    const byHand = (['Manual', 'Inch'] as const).find(
      (mode) => this.inputs.includes(this.rig.subject.selectors[mode]) && random.chance(0.2),
    );
    this.mode = byHand ?? 'Auto';
    this.mend();
    this.work(random.between(3000, 90_000));
    for (let left = random.between(1, 3); left > 0; left--) {
      this.upset();
      if (random.chance(0.4)) this.work(random.spanMs(20_000));
      else this.wait(random.spanMs(5000));
    }
  }

  private mend() {
    const { rig, random } = this;
    const { stuck, troubles } = rig.sim.status();
    for (const trouble of troubles) rig.make({ type: 'clear', trouble });
    for (const signal of Object.keys(stuck)) rig.make({ type: 'unstick', signal });
    // Often a button is still held down through the reset.
    if (random.chance(0.5)) this.releaseButtons();
    this.wait(random.spanMs(4000));
    if (!this.controller.memory.job || random.chance(0.2)) this.changeJob();
    if (rig.subject.stock) rig.make({ type: 'load', values: rig.subject.stock.full });
    this.acknowledge();
    this.wait(random.spanMs(1000));
    this.releaseButtons();
  }

  private acknowledge() {
    const { rig, random } = this;
    if (this.controller.memory.latch.fault) {
      if (random.chance(0.5)) rig.make({ type: 'command', command: { type: 'reset' } });
      else this.set(rig.subject.acknowledge);
      this.wait(random.between(60, 300));
    }
    this.set(rig.subject.panel(this.mode));
  }

  private work(forMs: number) {
    const { rig, random } = this;
    const endMs = rig.sim.nowMs + forMs;
    while (rig.sim.nowMs < endMs && !rig.breach) {
      const { latch, production } = this.controller.memory;
      if (latch.fault) this.acknowledge();
      else if (this.mode !== 'Auto' || !production.progress.running) this.pressGreens();
      this.wait(random.between(100, 1500));
      if (this.mode === 'Auto') this.bringToTop();
    }
  }

  /** An armed press starts only from the top, so after a stop it is brought there in Manual. */
  private bringToTop() {
    if (!waitingFor(this.controller).includes('top')) return;
    this.set(this.rig.subject.panel((this.mode = 'Manual')));
    this.wait(100);
    this.pressGreens();
    this.set(this.rig.subject.panel((this.mode = 'Auto')));
  }

  private pressGreens() {
    const greens = this.rig.subject.greens(this.mode);
    for (const name of greens) {
      this.set({ [name]: true });
      this.wait(this.random.spanMs(800));
    }
    this.wait(this.rig.subject.isHeld(this.mode) ? this.random.between(50, 4000) : 50);
    for (const name of greens) this.set({ [name]: false });
  }

  private upset() {
    const { rig, random } = this;
    const { stock } = rig.subject;
    const signal = random.pick(
      this.sensors.length > 0 && random.chance(0.7) ? this.sensors : this.inputs,
    );
    const trouble = random.pick(Object.keys(troublesOf(this.controller.machine)));
    const type = random.pick(['stop', 'finish', 'reset'] as const);
    const upsets: Record<string, () => void> = {
      mashing: () => this.mash(),
      'button tied down': () => this.set({ [random.pick(this.buttons)]: true }),
      'switch or button': () => this.flip(),
      'input stuck': () => rig.make({ type: 'stick', levels: { [signal]: random.chance(0.5) } }),
      'input chattering': () => rig.make({ type: 'chatter', signal }),
      'input glitch': () => this.bounce(signal, 1, random.spanMs(200)),
      'panel glitch': () => this.bounce(random.pick(this.panel), 1, random.spanMs(45)),
      bounce: () => this.bounce(signal, random.between(1, 3), random.between(1, 4)),
      'valve stuck': () =>
        rig.make({
          type: 'stick',
          levels: { [random.pick(rig.subject.valves)]: random.chance(0.5) },
        }),
      stall: () => rig.make({ type: 'stall', forMs: random.spanMs(5000) }),
      restart: () => rig.make({ type: 'restart' }),
      'slow link': () => {
        const { lagMs } = rig.sim.simulator;
        rig.make({ type: 'lag', forMs: random.spanMs(200) });
        this.work(random.spanMs(20_000));
        rig.make({ type: 'lag', forMs: lagMs });
      },
      trouble: () => rig.make({ type: 'inject', trouble }),
      'link dropout': () => {
        rig.make({ type: 'inject', trouble: 'link-lost' });
        this.wait(random.spanMs(3000));
        rig.make({ type: 'clear', trouble: 'link-lost' });
      },
      command: () => rig.make({ type: 'command', command: { type } }),
      'job change': () => this.changeJob(),
      ...(stock && {
        'stock runs out': () => rig.make({ type: 'load', values: stock.low(random) }),
      }),
    };
    const [name, act] = random.pick(Object.entries(upsets));
    rig.tally.add('upsets', name);
    act();
  }

  private bounce(signal: string, times: number, forMs: number) {
    const level = !this.controller.view.inputs[signal];
    for (let left = times; left > 0; left--) {
      this.rig.make({ type: 'stick', levels: { [signal]: level } });
      this.wait(forMs);
      this.rig.make({ type: 'unstick', signal });
      if (left > 1) this.wait(forMs);
    }
  }

  private mash() {
    for (let left = this.random.between(3, 40); left > 0; left--) {
      if (this.random.chance(0.2)) this.acknowledge();
      else this.flip();
      if (this.random.chance(0.8)) this.wait(this.random.spanMs(500));
    }
  }

  private flip() {
    const name = this.random.pick(this.random.chance(0.5) ? this.buttons : this.panel);
    this.set({ [name]: !this.rig.sim.status().panel.includes(name) });
  }

  /** Only at rest: while the machine runs, a scenario refuses it as the HTTP interface does. */
  private changeJob() {
    if (this.controller.memory.production.progress.running) return;
    this.rig.make({
      type: 'command',
      command: { type: 'job', job: this.rig.subject.job(this.random) },
    });
  }

  private releaseButtons() {
    this.set(Object.fromEntries(this.buttons.map((name) => [name, false])));
  }

  private set(wanted: Levels) {
    const fitted = Object.entries(wanted).filter(([name]) => this.inputs.includes(name));
    if (fitted.length > 0) this.rig.make({ type: 'set', levels: Object.fromEntries(fitted) });
  }

  private wait(forMs: number) {
    this.rig.make({ type: 'wait', forMs });
  }

  private get controller() {
    return this.rig.sim.controller;
  }
}
