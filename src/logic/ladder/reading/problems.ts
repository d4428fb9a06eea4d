import { UserError } from '../../../model/errors.js';

/** Says why one line cannot be used. `Problems` adds the file and the line. */
export class Refusal extends Error {}

export interface Position {
  readonly file: string;
  readonly line: number;
}

const LONGEST_QUOTE = 40;
/** With more problems than this, the file is hardly a program, and reading on only takes time. */
const MOST_PROBLEMS = 300;

/** Quotes the user's text, shortened and without characters that a terminal would act on. */
export function quoted(text: string): string {
  const shown = text.slice(0, LONGEST_QUOTE).replace(/\p{C}/gu, ' ');
  return `"${shown}${text.length > LONGEST_QUOTE ? '…' : ''}"`;
}

export function noteAt({ file, line }: Position, message: string): string {
  return `${file}:${line}: ${message}.`;
}

/** Gives "line 5", and adds the file if the message is about another file. */
export function lineAt(other: Position, { file }: Position): string {
  return `line ${other.line}${other.file === file ? '' : ` of ${other.file}`}`;
}

/** Gathers all that is wrong with a program, so that one run lists it. */
export class Problems {
  private readonly found: (Position & { readonly message: string })[] = [];

  constructor(private readonly files: readonly string[]) {}

  add(at: Position, message: string): void {
    if (this.found.length === MOST_PROBLEMS) {
      this.throwAny(noteAt(at, `reading stopped here, after ${MOST_PROBLEMS} problems`));
    }
    this.found.push({ file: at.file, line: at.line, message });
  }

  /** Returns what `read` gives. If it throws a `Refusal`, notes the problem and returns undefined. */
  attempt<T>(at: Position, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.add(at, error.message);
      return undefined;
    }
  }

  throwAny(...lastLines: string[]): void {
    if (this.found.length === 0) return;
    const { files } = this;
    const lines = this.found
      .toSorted((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line)
      .map((problem) => noteAt(problem, problem.message));
    throw new UserError([...new Set(lines), ...lastLines].join('\n'));
  }
}
