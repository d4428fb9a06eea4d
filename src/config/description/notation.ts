// Parses a sequence as it is written in pneumatics: `A+ (B+ B-)x3 2s (A- C-)`.
import { withPlainSigns } from '../../model/written.js';
import { DescriptionError, quote } from '../files/problems.js';

export interface Action {
  readonly name: string;
  readonly sign: '+' | '-' | '';
}

/** One step: actions that go together, and perhaps a time, as written. */
export interface Group {
  readonly actions: readonly Action[];
  readonly time?: string | undefined;
}

export type Piece = (Group | { readonly times: string; readonly pieces: readonly Piece[] }) & {
  readonly text: string;
  /** How strongly the piece is parted from the one before, as an index into `SEPARATORS`. */
  readonly gap: number;
};

export const INDEPENDENT_BRANCHES =
  'branches that run independently are left out of cutpress. Write one sequence, with moves that go together in brackets, as in (A+ B+).';

const EXAMPLE = 'Write moves like A+ B+ (A- B-), a wait like 2s, and a repeat like (B+ B-)x3.';
const DEEPEST = 10;

export const NAME = String.raw`[\p{L}\p{M}\p{Nd}_]+`;
const AMOUNT = String.raw`(?:\d+(?:[.,]\d+)?|\.\d+)(?:\s*\p{L}+)?(?![\p{L}\p{M}\p{Nd}_]|\s*[-+])`;
const token = (source: string): RegExp => new RegExp(source, 'iuy');
const TOKENS = {
  gap: token(String.raw`[\s,;→\u200b-\u200d\u2060]*`),
  opening: token(String.raw`(?:(\d+)\s*[x×*]\s*)?([([])`),
  times: token(String.raw`\s*(x(?=\s*\d|\s)|[×*])(\s*)(${NAME})`),
  namedWait: token(String.raw`t\s*=\s*(${AMOUNT}|${NAME})`),
  wait: token(`(${AMOUNT})`),
  action: token(String.raw`(${NAME})(?:\s*([-+]))?`),
};
/** From the weakest to the strongest. */
const SEPARATORS = [/^/, /\s/, /,/, /[;→]/];

/** A declared name keeps its meaning, even if it looks like a time or a count, as `2s` and `x3` do. */
export function parseSequence(written: string, isDeclared: (name: string) => boolean): Piece[] {
  const pieces = new Parser(withPlainSigns(written), isDeclared).piecesUpTo('', 0);
  if (pieces.length === 0) throw new DescriptionError(`this is empty. ${EXAMPLE}`);
  return pieces;
}

class Parser {
  private at = 0;

  constructor(
    private readonly source: string,
    private readonly isDeclared: (name: string) => boolean,
  ) {}

  piecesUpTo(closing: string, depth: number): Piece[] {
    if (depth > DEEPEST) throw new DescriptionError(`this has too many brackets. ${EXAMPLE}`);
    const pieces: Piece[] = [];
    for (;;) {
      const [space = ''] = this.take(TOKENS.gap) ?? [];
      const from = this.at;
      if (this.source.charAt(from) === closing) break;
      if (from === this.source.length)
        throw new DescriptionError('a bracket is left open. Close it, as in (A- B-).');
      const gap = SEPARATORS.findLastIndex((separator) => separator.test(space));
      pieces.push({ ...this.piece(depth), gap, text: this.source.slice(from, this.at) });
    }
    this.at += closing.length;
    return pieces;
  }

  private piece(depth: number): Group | { times: string; pieces: Piece[] } {
    const [, timesBefore, bracket] = this.take(TOKENS.opening) ?? [];
    if (bracket) {
      const pieces = this.piecesUpTo(bracket === '(' ? ')' : ']', depth + 1);
      if (pieces.length === 0) throw new DescriptionError(`these brackets are empty. ${EXAMPLE}`);
      const isCount = ([, mark = '', space, count = '']: string[]): boolean =>
        !this.isDeclared(space ? mark : mark + count);
      const times = timesBefore ?? this.take(TOKENS.times, isCount)?.[3];
      if (times === undefined) return joined(pieces);
      return {
        times,
        pieces: bracket === '(' ? pieces : [{ ...joined(pieces), gap: 0, text: '' }],
      };
    }
    const [, time] =
      this.take(TOKENS.namedWait) ?? this.take(TOKENS.wait, ([all]) => !this.isDeclared(all)) ?? [];
    if (time !== undefined) return { actions: [], time };
    const [, name, sign = ''] = this.take(TOKENS.action) ?? [];
    if (name === undefined) throw new DescriptionError(whyOutOfPlace(this.source.slice(this.at)));
    return { actions: [{ name, sign: sign as Action['sign'] }] };
  }

  private take(
    pattern: RegExp,
    isMeant: (match: RegExpExecArray) => boolean = () => true,
  ): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (!match || !isMeant(match)) return null;
    this.at = pattern.lastIndex;
    return match;
  }
}

/** The pieces in one pair of brackets as one step. */
function joined(pieces: readonly Piece[]): Group {
  const groups = pieces.filter((piece) => 'actions' in piece && !/^[([]/.test(piece.text));
  if (groups.length < pieces.length) throw new DescriptionError(INDEPENDENT_BRANCHES);
  return asOneStep(groups as Group[]);
}

export function asOneStep(groups: readonly Group[]): Group {
  const [time, another] = groups.flatMap((group) => group.time ?? []);
  if (another !== undefined) throw new DescriptionError('one step has two times. Keep one.');
  return { actions: groups.flatMap(({ actions }) => actions), time };
}

function whyOutOfPlace(rest: string): string {
  if (/^(?:[|‖∥&]|\/\/)/.test(rest)) return INDEPENDENT_BRANCHES;
  if (/^-\s/.test(rest))
    return 'this dash follows no name. If it is to begin a line of a list, type it again as a plain "-".';
  const code = rest.codePointAt(0) ?? 0;
  // A pasted character may look just like the one that is wanted.
  const number = code > 0x7e ? ` (U+${code.toString(16).toUpperCase().padStart(4, '0')})` : '';
  return `${quote(String.fromCodePoint(code))}${number} is out of place. ${EXAMPLE}`;
}

/** YAML splits `[A+, (A-, B-)]` at every comma. This joins the items again, and keeps the others' places. */
export function withBracketsJoined<Item>(items: readonly Item[]): (Item | string | undefined)[] {
  const whole: (Item | string | undefined)[] = [...items];
  let [from, open] = [0, 0];
  for (const [at, item] of items.entries()) {
    if (typeof item !== 'string') open = 0;
    else {
      if (open <= 0) [from, open] = [at, 0];
      else [whole[from], whole[at]] = [`${String(whole[from])}, ${item}`, undefined];
      open += item.split('(').length - item.split(')').length;
    }
  }
  return whole;
}

/**
 * The sequence with brackets round the moves that its commas or spaces seem to group, or null if
 * they group none. An item of a longer list is such a group by itself.
 */
export function asGrouped(pieces: readonly Piece[], isListItem: boolean): string | null {
  const gaps = new Set(pieces.slice(1).map(({ gap }) => gap));
  if (gaps.size < (isListItem ? 1 : 2)) return null;
  const parting = gaps.size > 1 ? Math.max(...gaps) : Infinity;
  const runs: Piece[][] = [];
  for (const piece of pieces) {
    if (piece.gap >= parting || !runs.at(-1)?.push(piece)) runs.push([piece]);
  }
  const couldGoTogether = (run: readonly Piece[]): boolean => {
    const names = run.flatMap((one) =>
      'actions' in one && one.actions.length === 1 ? one.actions.map(({ name }) => name) : [],
    );
    return new Set(names).size === run.length;
  };
  if (!runs.every((run) => run.length === 1 || couldGoTogether(run))) return null;
  const texts = runs.map((run) => run.map(({ text }) => text).join(' '));
  return texts.map((text, at) => (runs[at]?.length === 1 ? text : `(${text})`)).join(' ');
}
