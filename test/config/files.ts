import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { UserError } from '../../src/model/errors.js';

/** It exists from a test's first `file` to the end of that test. */
export const folder = join(tmpdir(), `cutpress-${randomUUID()}`);

export function file(content, name = 'a.yaml') {
  if (mkdirSync(folder, { recursive: true }))
    onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** The message with which `action` refuses its input, without the scratch folder's name. */
export function refusalOf(action, exitStatus = 2) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof UserError) || error.exitStatus !== exitStatus) throw error;
    return error.message.replaceAll(folder + sep, '');
  }
  throw new Error('It was accepted.');
}

export function printedBy(command) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  try {
    return { status: command(), text: log.mock.calls.join('\n').replaceAll(folder + sep, '') };
  } finally {
    log.mockRestore();
  }
}
