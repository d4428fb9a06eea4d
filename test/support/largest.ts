// The most that a machine may be given to serve: its program, its store and a recording.
// A `scale` below 1 makes each that much smaller, for a quicker test.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { LARGEST_MB } from '../../src/scan/recorder/recording.js';
import { RUN } from '../logic/ladder/retrofit.js';
import { usedStore } from './stores.js';

const MB = 2 ** 20;

export const LARGE_MACHINE = {
  name: 'old',
  inputs: { Start: 'button', Stop: { kind: 'stop', closed: true }, Part: 'sensor' },
  outputs: { Motor: {}, Valve: {} },
};

/** A program of just under 2 MB, with nearly every bit of V shown. 10,000 instructions run; the rest are never called. */
export function largestProgram(folder, scale = 1) {
  let count = 0;
  const bit = () => `V${200 + ((count >> 3) % 7990)}.${count++ % 8}`;
  const network = () =>
    `Network\nLD ${bit()}\n${Array.from({ length: 8 }, () => `A ${bit()}\n`).join('')}= ${bit()}\n`;
  const networks = (bytes) => {
    let code = '';
    while (code.length < bytes) code += network();
    return code;
  };
  const main = `Network\n${RUN.replaceAll(';', '\n')}\n${Array.from({ length: 1000 * scale }, network).join('')}`;
  const blocks = [
    `ORGANIZATION_BLOCK MAIN:OB1\nBEGIN\n${main}END_ORGANIZATION_BLOCK\n`,
    ...[0, 1].map(
      (n) =>
        `SUBROUTINE_BLOCK SBR_${n}:SBR${n}\nBEGIN\n${networks(MB * scale - main.length / 2 - 1000)}END_SUBROUTINE_BLOCK\n`,
    ),
  ];
  return blocks.map((block, at) => {
    writeFileSync(join(folder, `${at}.awl`), block);
    return join(folder, `${at}.awl`);
  });
}

/** A store at the default cap on cycles, with the longest pages of recipes and of the logbook. */
export function largestStore(file, scale = 1) {
  const many = (count) =>
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`;
  new Database(usedStore(file, { days: 400, cyclesADay: 5000 * scale }))
    .exec(
      `${many(500 * scale)} INSERT INTO recipes SELECT hex(randomblob(20)), '{"batch":5}' FROM n`,
    )
    .exec(
      `${many(1001 * scale)} INSERT INTO logbook (time, date, part, action, remark)
       SELECT ${Date.now()}, '2026-01-01', 'die', 'cleaned', '${'→'.repeat(2000)}' FROM n`,
    )
    .close();
}

/** A recording of nearly 32 MB, with the id `large`, in which every input changes in every scan. */
export function largestRecording(folder, scale = 1) {
  const recording = JSON.parse(
    readFileSync(new URL('../sim/replay/fixtures/cutter-v2.json', import.meta.url), 'utf8'),
  );
  const words = { en: 'x'.repeat(220), es: 'x'.repeat(220) };
  const fault = { code: 'link-lost', cause: words, remedy: words };
  const scans = Array.from({ length: 32_000 * scale }, (_, at) => ({
    atMs: recording.start.atMs + 2 * (at + 1),
    sample: { inputs: at % 2 ? 0xfff : 0, stale: 0, live: 0, fault },
  }));
  const json = JSON.stringify({ ...recording, scans });
  if (json.length < 0.9 * LARGEST_MB * MB * scale)
    throw new Error(`It has only ${json.length} bytes.`);
  mkdirSync(folder);
  writeFileSync(join(folder, '1-large.json'), json);
}
