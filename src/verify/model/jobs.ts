import type { Values } from '../../model/fields.js';
import type { Machine } from '../../model/machine.js';
import { setupOf, type Program } from '../../model/program.js';
import type { Setup } from '../../model/scan.js';
import type { Oracle } from './oracle.js';

export type Range = readonly [lowest: number, highest: number];

/** A figure, such as a job word, for every job there is. */
export type Column = Float64Array;

/** The set that a machine is in until a job is entered. */
export const NO_JOB = 0;

interface JobSet {
  /** Indexes into `Jobs.all`. */
  readonly members: readonly number[];
  /** The setup of the set's first member. */
  setup: Setup;
  readonly ranges: Map<Column, Range>;
  /** For each test that was put to the set, the subsets that pass and fail, or the one result. */
  readonly splits: Map<string, boolean | readonly [number, number]>;
}

/**
 * Every job that the machine can be given. A state holds a set of jobs that nothing has told apart
 * yet. When a program does, the set is split, and the proof follows both parts.
 */
export class Jobs {
  readonly all: readonly (Values | null)[];
  /** The machine's own groups of jobs, as sets. */
  readonly groups: readonly number[];
  /** The set in which this scan began, and what is left of it by now. */
  atStart = NO_JOB;
  current = NO_JOB;

  private readonly sets: JobSet[] = [];
  private readonly ids = new Map<string, number>();
  private readonly columns: Column[] = [];
  private standIns: Setup['timersMs'] = {};

  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
    private readonly oracle: Oracle,
  ) {
    const groups = machine.proof.jobs(program.settings).filter(({ length }) => length > 0);
    this.all = [null, ...groups.flat()];
    this.setOf([0]);
    let next = 1;
    this.groups = groups.map((group) => this.setOf(group.map(() => next++)));
  }

  get setup(): Setup {
    return this.set(this.atStart).setup;
  }

  /** Adds the stand-in durations to every set's `timersMs`. */
  standIn(timesMs: Setup['timersMs']): void {
    this.standIns = timesMs;
    for (const set of this.sets) set.setup = this.withStandIns(set.setup);
  }

  begin(set: number): void {
    this.atStart = this.current = set;
  }

  isEmptyJob(set: number): boolean {
    return this.membersOf(set).every((job) => Object.keys(this.all[job] ?? {}).length === 0);
  }

  membersOf(set: number): readonly number[] {
    return this.set(set).members;
  }

  /** A number if all jobs agree. Figures that are equal in every job get the same column. */
  column(figureOf: (setup: Setup, job: number) => number): Column | number {
    const setup = { ...this.setup };
    const column = new Float64Array(this.all.length);
    this.all.forEach((job, index) => {
      setup.job = job;
      column[index] = figureOf(setup, index);
    });
    const first = column[0] ?? 0;
    if (column.every((figure) => figure === first)) return first;
    const twin = this.columns.find((other) => other.every((figure, job) => figure === column[job]));
    if (!twin) this.columns.push(column);
    return twin ?? column;
  }

  rangeOf(column: Column, set: number): Range {
    const { members, ranges } = this.set(set);
    let range = ranges.get(column);
    if (!range) {
      const figures = new Float64Array(members.map((job) => column[job] ?? 0));
      range = [figures.reduce((a, b) => Math.min(a, b)), figures.reduce((a, b) => Math.max(a, b))];
      ranges.set(column, range);
    }
    return range;
  }

  /** Whether the job passes the test of this name. If only some do, the oracle picks the part. */
  test(name: string, passes: (job: number) => boolean): boolean {
    const { members, splits } = this.set(this.current);
    let split = splits.get(name);
    if (split === undefined) {
      const [passing, failing] = [members.filter(passes), members.filter((job) => !passes(job))];
      const isMixed = passing.length > 0 && failing.length > 0;
      split = isMixed ? [this.setOf(passing), this.setOf(failing)] : passing.length > 0;
      splits.set(name, split);
    }
    if (typeof split === 'boolean') return split;
    const answer = this.oracle.ask(name);
    this.current = split[answer ? 0 : 1];
    return answer;
  }

  private withStandIns(setup: Setup): Setup {
    return { ...setup, timersMs: { ...setup.timersMs, ...this.standIns } };
  }

  private set(id: number): JobSet {
    const set = this.sets[id];
    if (!set) throw new Error(`There is no set of jobs ${id}.`);
    return set;
  }

  private setOf(members: readonly number[]): number {
    // Members come in long runs, so the starts of the runs make a short key.
    let key = String(members.length);
    members.forEach((job, at) => {
      if (members[at - 1] !== job - 1) key += ` ${at}:${job}`;
    });
    const known = this.ids.get(key);
    if (known !== undefined) return known;
    const job = this.all[members[0] ?? 0] ?? null;
    const setup = this.withStandIns(setupOf(this.machine, this.program, job));
    this.ids.set(key, this.sets.length);
    return this.sets.push({ members, setup, ranges: new Map(), splits: new Map() }) - 1;
  }
}
