import { waitingFor } from '../../src/scan/status.js';
import { injectableFaultsOf } from '../../src/sim/actions.js';
import type { Random } from './random.js';
import type { MonitoredRun } from './monitored-run.js';
import type { Levels } from './rules.js';
import type { Mode } from './subjects.js';

/** A simulated operator who works a machine at random, abuses it, and repairs it. */
export class RandomOperator {
  private readonly inputs: string[];
  private readonly panel: string[];
  private readonly buttons: string[];
  private readonly sensors: string[];
  private mode: Mode = 'Auto';

  constructor(
    private readonly run: MonitoredRun,
    private readonly random: Random,
  ) {
    const { machine, program } = run.sim.controller;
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

  /** Repairs the machine, works it, and then causes up to three upsets that overlap. */
  round() {
    const { random } = this;
    const byHand = (['Manual', 'Inch', 'Setup'] as const).find(
      (mode) => this.inputs.includes(this.run.subject.selectors[mode]) && random.chance(0.2),
    );
    this.mode = byHand ?? 'Auto';
    this.repair();
    this.work(random.between(3000, 90_000));
    for (let left = random.between(1, 3); left > 0; left--) {
      this.upset();
      if (random.chance(0.4)) this.work(random.spanMs(20_000));
      else this.wait(random.spanMs(5000));
    }
  }

  private repair() {
    const { run, random } = this;
    const { stuck, troubles } = run.sim.status();
    for (const fault of troubles) run.make({ type: 'clear', fault });
    for (const signal of Object.keys(stuck)) run.make({ type: 'unstick', signal });
    // Often a button is still held down through the reset.
    if (random.chance(0.5)) this.releaseButtons();
    this.wait(random.spanMs(4000));
    if (!this.controller.memory.job || random.chance(0.2)) this.changeJob();
    if (run.subject.stock) run.make({ type: 'load', values: run.subject.stock.full });
    this.acknowledge();
    this.wait(random.spanMs(1000));
    this.releaseButtons();
  }

  private acknowledge() {
    const { run, random } = this;
    if (this.controller.memory.latch.fault) {
      if (random.chance(0.5)) run.make({ type: 'command', command: { type: 'reset' } });
      else this.set(run.subject.acknowledge);
      this.wait(random.between(60, 300));
    }
    this.set(run.subject.panel(this.mode));
  }

  private work(forMs: number) {
    const { run, random } = this;
    const endMs = run.sim.nowMs + forMs;
    while (run.sim.nowMs < endMs && !run.breach) {
      const { latch, production } = this.controller.memory;
      if (latch.fault) this.acknowledge();
      else if (this.mode !== 'Auto' || !production.progress.running) this.pressStartButtons();
      this.wait(random.between(100, 1500));
      if (this.mode === 'Auto') this.bringToTop();
    }
  }

  /** An armed press starts only from the top, so after a stop it is brought there in Manual. */
  private bringToTop() {
    if (!waitingFor(this.controller).includes('top')) return;
    this.set(this.run.subject.panel((this.mode = 'Manual')));
    this.wait(100);
    this.pressStartButtons();
    this.set(this.run.subject.panel((this.mode = 'Auto')));
  }

  private pressStartButtons() {
    const { readyButton } = this.run.subject;
    if (readyButton && waitingFor(this.controller).includes('ready')) {
      this.set({ [readyButton]: true });
      this.wait(this.random.spanMs(300));
      this.set({ [readyButton]: false });
    }
    if (this.mode === 'Setup' && this.random.chance(0.7)) this.select();
    const startButtons = this.run.subject.startButtons(this.mode);
    for (const name of startButtons) {
      this.set({ [name]: true });
      this.wait(this.random.spanMs(800));
    }
    this.wait(this.run.subject.isHeld(this.mode) ? this.random.between(50, 4000) : 50);
    for (const name of startButtons) this.set({ [name]: false });
  }

  private select() {
    const moves = this.controller.machine.jogMoves.map(({ name }) => name);
    this.run.make({
      type: 'command',
      command: { type: 'jog', move: this.random.pick([...moves, null]) },
    });
    this.wait(this.random.spanMs(300));
  }

  private upset() {
    const { run, random } = this;
    const { stock } = run.subject;
    const signal = random.pick(
      this.sensors.length > 0 && random.chance(0.7) ? this.sensors : this.inputs,
    );
    const fault = random.pick(Object.keys(injectableFaultsOf(this.controller.machine)));
    const type = random.pick(['stop', 'finish', 'reset'] as const);
    const upsets: Record<string, () => void> = {
      mashing: () => this.mash(),
      'button tied down': () => this.set({ [random.pick(this.buttons)]: true }),
      'switch or button': () => this.flip(),
      'input stuck': () => run.make({ type: 'stick', levels: { [signal]: random.chance(0.5) } }),
      'input chattering': () => run.make({ type: 'chatter', signal }),
      'input glitch': () => this.bounce(signal, 1, random.spanMs(200)),
      'panel glitch': () => this.bounce(random.pick(this.panel), 1, random.spanMs(45)),
      bounce: () => this.bounce(signal, random.between(1, 3), random.between(1, 4)),
      'valve stuck': () =>
        run.make({
          type: 'stick',
          levels: { [random.pick(run.subject.valves)]: random.chance(0.5) },
        }),
      stall: () => run.make({ type: 'stall', forMs: random.spanMs(5000) }),
      restart: () => run.make({ type: 'restart' }),
      'slow link': () => {
        const { lagMs } = run.sim.simulator;
        run.make({ type: 'lag', forMs: random.spanMs(200) });
        this.work(random.spanMs(20_000));
        run.make({ type: 'lag', forMs: lagMs });
      },
      trouble: () => run.make({ type: 'inject', fault }),
      'link dropout': () => {
        run.make({ type: 'inject', fault: 'link-lost' });
        this.wait(random.spanMs(3000));
        run.make({ type: 'clear', fault: 'link-lost' });
      },
      command: () => run.make({ type: 'command', command: { type } }),
      'job change': () => this.changeJob(),
      ...(run.subject.selectors.Setup && { selection: () => this.select() }),
      ...(stock && {
        'stock runs out': () => run.make({ type: 'load', values: stock.low(random) }),
      }),
    };
    const [name, act] = random.pick(Object.entries(upsets));
    run.counters.add('upsets', name);
    act();
  }

  private bounce(signal: string, times: number, forMs: number) {
    const level = !this.controller.view.inputs[signal];
    for (let left = times; left > 0; left--) {
      this.run.make({ type: 'stick', levels: { [signal]: level } });
      this.wait(forMs);
      this.run.make({ type: 'unstick', signal });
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
    this.set({ [name]: !this.run.sim.status().panel.includes(name) });
  }

  /** Changes the job only at rest, as a scenario, like the HTTP interface, refuses that in a run. */
  private changeJob() {
    if (this.controller.memory.production.progress.running) return;
    this.run.make({
      type: 'command',
      command: { type: 'job', job: this.run.subject.job(this.random) },
    });
  }

  private releaseButtons() {
    this.set(Object.fromEntries(this.buttons.map((name) => [name, false])));
  }

  private set(wanted: Levels) {
    const fitted = Object.entries(wanted).filter(([name]) => this.inputs.includes(name));
    if (fitted.length > 0) this.run.make({ type: 'set', levels: Object.fromEntries(fitted) });
  }

  private wait(forMs: number) {
    this.run.make({ type: 'wait', forMs });
  }

  private get controller() {
    return this.run.sim.controller;
  }
}
