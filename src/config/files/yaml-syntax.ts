// Parses YAML in bounded time and memory. The library alone needs 700 MB for 1 MB of "]".
import { Composer, CST, isMap, isSeq, Lexer, Parser, type Document, type YAMLError } from 'yaml';

/** A piece is a word or a punctuation mark. The longest shipped file has under a thousand. */
const MOST_PIECES = 60_000;
const DEEPEST = 100;
const TOO_DEEP = 'this is nested too deeply';
const STEPS_AT_ONCE = 200;
/** The largest file allowed, full of the shortest scenario steps, has fewer pieces than this. */
const MOST_PIECES_OF_STEPS = 800_000;

export const TAG =
  'YAML takes a word that begins with "!" for a tag. In a condition write "not S1"; put other text in quotes';
const AFTER_BRACKET = `a value ends at its closing bracket or quote, and more follows here. Put all of it in quotes, as in cycle: "[A+ B+] [B- A-]"`;
const PLAIN_WORDS: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'a tab indents this line, and spaces indent others. Use only spaces',
  MULTILINE_IMPLICIT_KEY: 'write this line as "key: value", with a space after the colon',
  BLOCK_AS_IMPLICIT_KEY:
    'check the indentation here and on the next line, and quote any text that holds a colon',
  TAG_RESOLVE_FAILED: TAG,
};

export class SyntaxMistake extends Error {
  constructor(
    readonly offset: number,
    reason: string,
  ) {
    super(reason);
  }
}

type List = CST.BlockSequence | CST.FlowCollection;

/** Throws the first mistake only, as later ones mostly follow from it. */
export function parseYaml(text: string): Document {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  const steps: unknown[] = [];
  let stepsOffset = -1;
  let [pieces, taken] = [0, 0];
  let isCut = false;
  for (const piece of new Lexer().lex(text)) {
    tokens.push(...parser.next(piece));
    if (parser.stack.length > DEEPEST) throw new SyntaxMistake(parser.offset, TOO_DEEP);
    // Only a scenario's steps can be many. Composed as they come, they leave no tokens behind.
    const list = longStepsOf(parser);
    if (list) {
      steps.push(...takeFinished(list));
      stepsOffset = list.offset;
      taken = pieces;
    }
    if (!/^[\s#]/.test(piece)) pieces++;
    isCut = pieces - taken > MOST_PIECES || pieces > MOST_PIECES_OF_STEPS;
    if (isCut) break;
  }
  const { offset } = parser;
  const document = compose([...tokens, ...parser.end()], isCut ? offset - 1 : Infinity);
  if (isCut) throw new SyntaxMistake(offset, 'there are too many keys and values by here');

  const values = isMap(document.contents) ? document.contents.items.map(({ value }) => value) : [];
  const rest = values.filter(isSeq).find(({ range }) => range?.[0] === stepsOffset);
  if (rest) rest.items = [...steps, ...rest.items];
  return document;
}

function longStepsOf({ stack }: Parser): List | null {
  const { 1: map, 2: list } = stack;
  if (!CST.isCollection(list) || list.items.length <= STEPS_AT_ONCE) return null;
  if (!CST.isCollection(map) || list.type === 'block-map') return null;
  if (list.type === 'flow-collection' && list.start.source !== '[') return null;
  const key = map.items.at(-1)?.key;
  return CST.isScalar(key) && /^["']?steps["']?$/i.test(key.source) ? list : null;
}

/** The parser may still add to the last two items. */
function takeFinished(list: List): unknown[] {
  const { offset } = list;
  const finished = { ...list, items: list.items.splice(0, list.items.length - 2) } as List;
  if (finished.type === 'flow-collection') {
    finished.end = [{ type: 'flow-seq-end', offset, indent: list.indent, source: ']' }];
    finished.items = finished.items.map(asValue);
    const [next] = list.items;
    if (next) next.start = next.start.filter(({ type }) => type !== 'comma');
  }
  const { contents } = compose([{ type: 'document', offset, start: [], value: finished }]);
  return isSeq(contents) ? contents.items : [];
}

/** Until a flow list ends, the parser holds each of its values as a key. */
function asValue(item: CST.CollectionItem): CST.CollectionItem {
  const isPair = item.value ?? item.sep?.some(({ type }) => type === 'map-value-ind');
  return isPair || !item.key ? item : { start: item.start, value: item.key };
}

/** Mistakes from `soundUntil` on are ignored, as they come from cutting the text short. */
function compose(tokens: readonly CST.Token[], soundUntil = Infinity): Document {
  const composer = new Composer({ schema: 'core', stringKeys: true, uniqueKeys: false });
  // Each mistake is an Error, whose stack is most of its cost.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const [document, second] = composer.compose(tokens, true);
  Error.stackTraceLimit = stackTraceLimit;
  if (!document) throw new SyntaxMistake(0, 'there is no document');

  const error = document.errors[0] ?? document.warnings[0];
  if (error && error.pos[0] < soundUntil) {
    const reason = error.message.endsWith('at node end') ? AFTER_BRACKET : PLAIN_WORDS[error.code];
    throw new SyntaxMistake(error.pos[0], reason ?? error.message);
  }
  if (second) {
    const reason = 'a second document begins here. Keep one in each file';
    throw new SyntaxMistake(second.range[0], reason);
  }
  return document;
}

/** Straight quotes and comments come first, so that what is inside them is passed over. */
const QUOTED = new RegExp(
  [
    String.raw`(?<![\p{L}\d])(?:"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?)|(?<!\S)#.*`,
    String.raw`(?=[“”„«‘’‚])(?<=(?:^|[:,[{]|- )[ \t]*)(?:[“”„«]([^“”„«»\n]{0,500})[“”»]|[‘’‚]([^‘’‚\n]{0,500})[‘’])(?=[ \t]*(?:$|[#:,\]}]))`,
  ].join('|'),
  'gmu',
);
const FENCE = /^```[a-z]*[ \t]*$/gim;

/** Undoes what word processors, phones and web pages do to a text. Every line keeps its number. */
export function asTyped(text: string): string {
  const plain = withoutTabs(text.replaceAll('\u00a0', ' ').replace(FENCE, ''));
  if (!/[“”„«‘’‚]/.test(plain)) return plain;
  return plain.replace(QUOTED, (whole, double?: string, single?: string) => {
    const inner = double ?? single;
    if (inner === undefined) return whole;
    return inner.includes('"') || inner.includes('\\')
      ? `'${inner.replaceAll("'", "''")}'`
      : `"${inner}"`;
  });
}

/** Turns indenting tabs into spaces. Mixed with spaces their width is unknown, so they are left. */
function withoutTabs(text: string): string {
  const isMixed = /^\t* [ \t]*[^\s#]/m.test(text);
  return isMixed ? text : text.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
}
