import { existsSync, statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { Logger } from 'pino';
import type { Retained } from '../../scan/controller.js';
import { reasonOf } from '../../model/error-words.js';
import { retainedOf } from '../../scan/status.js';
import type { MachineProxy } from '../supervisor/machine-proxy.js';
import type { DataFiles } from './data-files.js';
import { recallState, startFrom } from './restore-state.js';
import { warningKey } from './store-identity.js';
import { patiently, type Records } from './records.js';
import { NO_STATE, writeState, type State } from './state-file.js';
import { stateUnsaved, storeMissing } from './store-failure.js';

/** A running count is saved no more often than this, to spare the SD card. */
const COUNT_EVERY_MS = 1000;
/** Retained memory is saved as it changes, until it is this many saves ahead of that pace. */
const BURST = 30;

/** For a folder with no state file to go by. Call it before the store is opened, and so made. */
export function isStoreGone({ store, recordings }: DataFiles): boolean {
  if (existsSync(store)) return statSync(store).size === 0;
  return existsSync(`${store}-wal`) || existsSync(recordings);
}

/** Keeps the job, the batch's count, a machine's fault and retained memory over a restart, and says what has gone. */
export class Keeper {
  private state = NO_STATE;
  private saved = NO_STATE;
  private triedAtMs = -Infinity;
  private owedUntilMs = -Infinity;
  private isFailing = false;
  private saving: Promise<void> | null = null;
  private faultId: string | null = null;
  private isMarked = false;
  private awaitsJob = false;
  /** The codes of the store's warnings that are still to be acknowledged. */
  private lossCodes: string[] = [];

  constructor(
    private readonly proxy: MachineProxy,
    private readonly records: Records,
    private readonly files: DataFiles,
    private readonly logger: Logger,
  ) {}

  /** Resolves with what the controller is to start from, and follows it from then on. */
  async recall(storeIsGone: boolean): Promise<Retained> {
    const { proxy, records, files } = this;
    // A store that cannot be read has raised its own warning.
    const stored = (key: string): Promise<unknown> =>
      patiently(records.ask('getValue', key)).catch(() => null);
    this.state = await recallState(proxy.config, files, stored);
    const { fault, storeId, lost = null } = this.state;
    const { retained, jobLost } = startFrom(proxy.config, this.state);
    this.awaitsJob = jobLost !== null;
    proxy.warn('state-lost', lost);
    proxy.warn('job-lost', jobLost);
    if (storeIsGone && storeId === null) this.warnOfStore();
    this.faultId = fault?.eventId ?? null;
    records.reopenFault(this.faultId);
    if (fault) this.logger.warn({ event: 'fault-kept' }, `Fault ${fault.code} is still latched.`);

    proxy.on('event', (event) => {
      if (event.type === 'fault') this.faultId = event.id;
      if (event.type === 'job') this.noteJob();
      if (event.type === 'job' || event.type === 'reset') this.acknowledge();
    });
    // With no fault to clear, a reset is no event.
    proxy.on('command', ({ type }) => {
      if (type === 'reset' && !proxy.snapshot?.fault) this.acknowledge();
    });
    records.on('stored', () => void this.checkStore());
    await patiently(this.checkStore());
    proxy.on('status', () => this.follow());
    return retained;
  }

  async close(): Promise<void> {
    await patiently(this.save().then(() => this.save()));
  }

  private async checkStore(): Promise<void> {
    const expected = { storeId: this.state.storeId, committed: this.state.committed };
    const found = await this.records.ask('reconcile', expected).catch(() => null);
    if (!found) return;
    const { storeId, committed, isAnother, warnings } = found;
    if (storeId !== this.state.storeId) this.isMarked = false;
    this.state = { ...this.state, storeId, committed };
    this.lossCodes = Object.keys(warnings);
    if (isAnother) this.warnOfStore();
    for (const [code, words] of Object.entries(warnings)) this.proxy.warn(code, words);
  }

  private warnOfStore(): void {
    this.proxy.warn('records-missing', storeMissing(this.files.store));
  }

  private noteJob(): void {
    this.awaitsJob = false;
    this.state = { ...this.state, isFromBackup: undefined };
    this.proxy.warn('job-lost', null);
  }

  /** Clears `state-lost` now. Warnings of lost records go at the next start, so that the owner sees them. */
  private acknowledge(): void {
    this.state = { ...this.state, lost: undefined };
    this.proxy.warn('state-lost', null);
    for (const code of this.lossCodes.splice(0)) {
      this.records.enter({ type: 'value', time: Date.now(), key: warningKey(code), value: null });
    }
  }

  private follow(): void {
    const { machine, config, snapshot } = this.proxy;
    if (!snapshot) return;
    const { fault: code, made } = retainedOf(machine, snapshot);
    const fault = code === null ? null : { code, eventId: this.faultId };
    // A run with no `retain` leaves it as it is.
    const memory = this.proxy.memory ?? this.state.memory;
    // A lost job stays on file, so that it is still lost after a restart, or fits again.
    const ofJob = !this.awaitsJob && { job: snapshot.job, configured: config.program.job, made };
    this.state = { ...this.state, ...ofJob, fault, memory, configFile: config.file ?? undefined };
    if (this.isDue(snapshot.state === 'running')) void this.save();
  }

  private isDue(isRunning: boolean): boolean {
    const nowMs = performance.now();
    if (nowMs - this.triedAtMs >= COUNT_EVERY_MS) return true;
    if (this.isFailing || this.saving) return false;
    const { state, saved } = this;
    if (!isRunning && !isDeepStrictEqual({ ...state, memory: null }, { ...saved, memory: null }))
      return true;
    if (state.memory === saved.memory || this.owedUntilMs > nowMs + BURST * COUNT_EVERY_MS)
      return false;
    this.owedUntilMs = Math.max(this.owedUntilMs, nowMs) + COUNT_EVERY_MS;
    return true;
  }

  /** Never rejects. What changes in the meantime is saved next. */
  private save(): Promise<void> {
    const isSaved = !this.isFailing && isDeepStrictEqual(this.state, this.saved);
    if (!this.saving && isSaved) return Promise.resolve();
    return (this.saving ??= this.write(this.state).then(() => {
      this.saving = null;
      this.follow();
    }));
  }

  private async write(state: State): Promise<void> {
    const { proxy, files } = this;
    this.triedAtMs = performance.now();
    try {
      await writeState(files.state, state);
    } catch (error) {
      this.isFailing = true;
      proxy.warn('state-failed', stateUnsaved(files.state, reasonOf(error)));
      return;
    }
    this.saved = state;
    this.isFailing = false;
    proxy.warn('state-failed', null);
    if (!this.isMarked) {
      this.records.enter({ type: 'value', time: Date.now(), key: 'hasState', value: true });
    }
    this.isMarked = true;
  }
}
