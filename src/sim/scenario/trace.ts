import { closeSync, openSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { FileError } from '../../config/files/text-file.js';
import type { Program } from '../../model/program.js';
import { UserError } from '../../model/errors.js';
import type { SignalChange } from '../../model/signals.js';

const BUFFER_CHARACTERS = 64 * 1024;

interface Format {
  readonly header: string;
  change(change: SignalChange): string;
  footer(endMs: number): string;
}

const FORMATS: Readonly<Record<string, (program: Program) => Format>> = {
  '.jsonl': () => ({
    header: '',
    change: (change) => `${JSON.stringify(change)}\n`,
    footer: () => '',
  }),
  '.vcd': valueChangeDump,
};

/** Writes signal changes to a file as they occur. The file's extension selects the format. */
export class TraceWriter {
  private readonly format: Format;
  private readonly descriptor: number;
  private pending: string;

  constructor(
    private readonly path: string,
    program: Program,
  ) {
    const format = FORMATS[extname(path).toLowerCase()];
    if (!format) throw new UserError(`${path}: a trace's name must end in .jsonl or .vcd.`);
    this.format = format(program);
    this.pending = this.format.header;
    this.descriptor = this.attempt(() => openSync(path, 'w'));
  }

  add(change: SignalChange): void {
    this.pending += this.format.change(change);
    if (this.pending.length >= BUFFER_CHARACTERS) this.flush();
  }

  close(endMs: number): void {
    this.pending += this.format.footer(endMs);
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.pending));
    this.pending = '';
  }

  private attempt<T>(operation: () => T): T {
    try {
      return operation();
    } catch (error) {
      throw new FileError(this.path, error);
    }
  }
}

/** IEEE 1364 VCD. PulseView stores a sample per tick, so ticks are as long as the scan allows. */
function valueChangeDump({ machine, fitted, scanMs }: Program): Format {
  const [unit, ticksPerMs] = Number.isInteger(scanMs) ? ['ms', 1] : ['us', 1000];
  const code = (signal: string): string => String.fromCharCode(65 + fitted.indexOf(signal));
  let lastTick = 0;
  const stamp = (ms: number): string => {
    const tick = Math.round(ms * ticksPerMs);
    if (tick === lastTick) return '';
    lastTick = tick;
    return `#${tick}\n`;
  };
  const header = [
    `$timescale 1 ${unit} $end`,
    `$scope module ${machine} $end`,
    ...fitted.map((signal) => `$var wire 1 ${code(signal)} ${signal} $end`),
    '$upscope $end',
    '$enddefinitions $end',
    '#0',
    '$dumpvars',
    ...fitted.map((signal) => `0${code(signal)}`),
    '$end\n',
  ].join('\n');
  return {
    header,
    change: ({ ms, signal, value }) => `${stamp(ms)}${Number(value)}${code(signal)}\n`,
    // The trace ends one scan late, or a viewer would not draw the last scan's changes.
    footer: (endMs) => stamp(endMs + scanMs),
  };
}
