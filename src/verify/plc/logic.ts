import type { Fault } from '../../model/fault.js';
import { RUNTIME_BITS } from '../../model/ladder-spec.js';
import type { Machine } from '../../model/machine.js';
import type { Scan, Setup } from '../../model/scan.js';
import type { Program } from '../../model/program.js';
import type { Bits } from '../../model/signals.js';
import { operandsAt } from '../../logic/ladder/address.js';
import { readsIn, writtenBy } from '../../logic/ladder/footprint.js';
import { placesOf } from '../../logic/ladder/memory.js';
import { retains } from '../../logic/ladder/retention.js';
import { instructionsOf, type Ladder } from '../../logic/ladder/syntax.js';
import { LadderLogic } from '../../logic/ladder-logic.js';
import { fedAddresses, liveBitOf, ownedBy, without } from '../../logic/ports.js';
import type { Environment } from '../model/environment.js';
import { Cells } from './cells.js';
import { ProofData, type SavedData, type TraceEntry } from './data.js';
import { JobWords } from './job-words.js';
import { slice } from './slice.js';

/** Production's ladder logic, run on the proof's data and on the slice that can affect an output. */
export class ProofLadder {
  /** How many instructions are in the slice. */
  readonly size: number;
  readonly readsJobBit: boolean;
  /** Whether the slice writes memory that is retained over a restart. */
  readonly isRetentive: boolean;
  readonly atPowerUp: unknown;
  /** How many instructions loops have added, over all scans. */
  looped = 0;
  readonly data: ProofData;
  private readonly logic: LadderLogic;

  constructor(
    machine: Machine,
    program: Program,
    readonly source: Ladder,
    environment: Environment,
    exactUpTo: number,
    onTrace?: (entry: TraceEntry) => void,
  ) {
    const { outputs } = machine;
    const coilOf = (name: string): string => outputs.specs[name]?.address ?? '';
    // A lamp matters only if it is compared with the statechart's, or read back.
    const isReadAtAll = readsIn(source);
    const matters = (name: string): boolean =>
      program.logic !== 'ladder' ||
      !outputs.specs[name]?.indicator ||
      outputs.specs[name].isRuled === true ||
      isReadAtAll(liveBitOf(coilOf(name)));
    const sliced = slice(source, operandsAt(program.fitted.filter(matters).map(coilOf)));
    const instructions = sliced.blocks.flatMap(instructionsOf);
    this.size = instructions.length;

    const isRead = readsIn(sliced);
    this.readsJobBit = isRead(RUNTIME_BITS.job);
    environment.watched |= outputs.where(({ address }) => isRead(liveBitOf(address ?? '')));

    const fed = fedAddresses(machine);
    const owned = ownedBy(source, fed);
    const words = new JobWords(
      without(machine.ladder.words, owned),
      environment.jobs,
      machine.proof.freeWords,
    );
    const shared = [
      ...fed.filter((address) => !owned.includes(address)),
      ...outputs.names.map(coilOf),
    ];
    const isRetained = retains(program.retain ?? []);
    this.isRetentive = instructions.flatMap(writtenBy).flatMap(placesOf).some(isRetained);
    this.data = new ProofData(sliced, {
      environment,
      words,
      exactUpTo,
      repeats: machine.proof.repeats ?? [],
      cells: new Cells(sliced, operandsAt(shared), isRetained),
      onTrace,
    });
    this.logic = new LadderLogic(this.withJobWordsChecked(machine, words), program, source, {
      part: sliced,
      data: this.data,
    });
    this.data.takeIterations();
    this.atPowerUp = this.save();
  }

  get fault(): Fault | null {
    return this.logic.fault;
  }

  get heeds(): LadderLogic['heeds'] {
    return this.logic.heeds;
  }

  scan(scan: Scan): Bits {
    const demand = this.logic.scan(scan);
    this.looped += this.logic.plc.code.cpu.looped;
    return demand;
  }

  save(): unknown {
    return [this.logic.save(), this.data.save()];
  }

  restore(saved: unknown): void {
    const [plc, data] = saved as [unknown, SavedData];
    this.logic.restore(plc);
    this.data.restore(data);
  }

  /** The state that the ladder restarts in: as at power-up, but with the retained memory of `saved`. */
  restarted(saved: unknown): unknown {
    if (!this.isRetentive) return this.atPowerUp;
    const { retention } = this.logic;
    this.restore(saved);
    const [memory, data] = [retention?.take() ?? {}, this.data.save()];
    this.restore(this.atPowerUp);
    retention?.put(memory);
    this.data.retain(data);
    return this.save();
  }

  forgetJob(saved: unknown): unknown {
    this.restore(saved);
    this.data.forgetJob();
    return this.save();
  }

  /** A read that bypasses `ProofData` sees one job's value. If jobs differ there, nothing is proven. */
  private withJobWordsChecked(machine: Machine, jobWords: JobWords): Machine {
    const words = Object.entries(machine.ladder.words).map(([address, figureOf]) => {
      const varies = operandsAt([address]).some(
        (word) => typeof jobWords.valueOf(word) === 'string',
      );
      const read = (setup: Setup): number => {
        if (varies) this.data.unprovenBecause = `it reads across the end of ${address}`;
        return figureOf(setup);
      };
      return [address, read] as const;
    });
    return { ...machine, ladder: { ...machine.ladder, words: Object.fromEntries(words) } };
  }
}
