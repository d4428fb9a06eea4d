import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Fault } from '../../model/fault.js';
import { reasonOf } from '../../model/errors.js';
import { text } from '../../model/text.js';
import { FlightRecorder } from '../../scan/recorder/recording.js';
import type { MachineProxy } from './machine-proxy.js';
import { writeAtomically } from './atomic-file.js';

export const RECORDINGS_KEPT = 50;
/** A recording goes on for this long after its fault, to show the outputs going safe. */
const AFTER_FAULT_MS = 300;
const MAX_WAITING = 8;
export const RECORDING_FILE = /^(\d+)-([\w-]+)\.json$/;

/** Saves the flight recorder's trace at each fault. Files are numbered, as the date may jump. */
export class Recordings {
  readonly trace: FlightRecorder;
  /** File names by the id of their fault, oldest first. */
  private readonly files = new Map<string, string>();
  private readonly waiting = new Map<NodeJS.Timeout, () => void>();
  private writing: Promise<void>;
  private unwritten = 0;
  private count = 0;

  constructor(
    private readonly proxy: MachineProxy,
    private readonly folder: string,
  ) {
    this.trace = new FlightRecorder(proxy.config.program);
    this.writing = this.list();
    proxy.on('segments', (segments) => this.trace.add(segments));
    proxy.on('event', (event) => {
      if (event.type !== 'fault' || this.unwritten >= MAX_WAITING) return;
      this.unwritten++;
      const save = (): void => {
        clearTimeout(timer);
        this.waiting.delete(timer);
        this.writing = this.writing.then(() => this.save(event.id, event.time, event.fault));
      };
      const timer = setTimeout(save, AFTER_FAULT_MS);
      this.waiting.set(timer, save);
    });
  }

  /** The ids of the saved recordings, newest first. */
  get ids(): string[] {
    return [...this.files.keys()].reverse();
  }

  pathOf(id: string): string | null {
    const file = this.files.get(id);
    return file === undefined ? null : join(this.folder, file);
  }

  close(): Promise<void> {
    for (const save of this.waiting.values()) save();
    return this.writing;
  }

  private async list(): Promise<void> {
    const names = await readdir(this.folder).catch(() => []);
    for (const name of names.sort((a, b) => parseInt(a) - parseInt(b))) {
      const [, number, id] = RECORDING_FILE.exec(name) ?? [];
      if (id === undefined) continue;
      this.files.set(id, name);
      this.count = Math.max(this.count, Number(number));
    }
  }

  private async save(id: string, time: number, fault: Fault): Promise<void> {
    try {
      const recording = this.trace.fileText(new Date(time).toISOString(), fault);
      const name = `${++this.count}-${id}.json`;
      if (recording) {
        const [path, partial] = [join(this.folder, name), join(this.folder, 'partial')];
        await writeAtomically(path, partial, recording);
        this.files.set(id, name);
      }
      for (const [old, file] of [...this.files].slice(0, -RECORDINGS_KEPT)) {
        this.files.delete(old);
        await rm(join(this.folder, file), { force: true });
      }
      this.proxy.warn('recording-failed', null);
    } catch (error) {
      const why = reasonOf(error);
      this.proxy.warn(
        'recording-failed',
        text(
          `The recording of a fault could not be saved (${why.en}). Check the data folder and its free space.`,
          `No se pudo guardar la grabación de un fallo (${why.es}). Revise la carpeta de datos y su espacio libre.`,
        ),
      );
    }
    this.unwritten--;
  }
}
