// Apart from the store, so that a latched fault does not depend on SQLite or on a sound store.
import { readFile, rename } from 'node:fs/promises';
import { z } from 'zod';
import { codeOf, WordedError } from '../core/error-words.js';
import { messageOf, text } from '../core/text.js';
import { writeWhole } from '../supervisor/whole-file.js';

const VERSION = 1;

const values = z.record(z.string(), z.union([z.number(), z.string()]).optional());
const schema = z.object({
  version: z.literal(VERSION),
  /** As a user would write it. */
  job: values.nullable(),
  /** The configuration's job at the time. When that is edited, it wins. */
  configured: values.nullable(),
  made: z.int().min(0),
  fault: z.object({ code: z.string(), eventId: z.string().nullable() }).nullable(),
  storeId: z.string().nullable(),
  /** What `retain` keeps of the ladder's memory. */
  memory: z
    .record(z.string(), z.object({ value: z.int(), given: z.string().optional() }))
    .optional(),
});

export type State = Omit<z.output<typeof schema>, 'version'>;

export function writeState(path: string, state: State): Promise<void> {
  return writeWhole(path, `${path}.new`, JSON.stringify({ version: VERSION, ...state }));
}

/** Null if there is none. One that cannot be read is put aside as `PATH.unread`, and throws. */
export async function readState(path: string): Promise<State | null> {
  // A kill between the write and the rename leaves the newest state under its passing name.
  const newest = await parse(`${path}.new`).catch(() => null);
  if (newest) {
    await rename(`${path}.new`, path).catch(() => undefined);
    return newest;
  }
  try {
    return await parse(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return null;
    await rename(path, `${path}.unread`).catch(() => undefined);
    throw error;
  }
}

async function parse(path: string): Promise<State> {
  const { data, error } = schema.safeParse(jsonIn(await readFile(path, 'utf8')));
  if (data) return data;
  const key = error.issues[0]?.path.join('.') ?? '';
  const es = key ? `valor inesperado en "${key}"` : 'contenido inesperado';
  throw new WordedError(text(`unexpected ${key}`, es));
}

function jsonIn(contents: string): unknown {
  try {
    return JSON.parse(contents);
  } catch (cause) {
    throw new WordedError(text(messageOf(cause), 'no es JSON válido'), { cause });
  }
}
