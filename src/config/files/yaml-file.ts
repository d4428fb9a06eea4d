import {
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  Scalar,
  visit,
  type Document,
  type YAMLMap,
} from 'yaml';
import { UserError } from '../../model/errors.js';
import { folded } from '../../model/written.js';
import {
  dottedPath,
  isAtSecret,
  MISTYPED_SECRET,
  namesSecret,
  quote,
  refusal,
  withoutValue,
  type Path,
  type Source,
} from './problems.js';
import { readTextFile } from './text-file.js';
import { asTyped, parseYaml, SyntaxMistake, TAG } from './yaml-syntax.js';

const MOST_ALIASES = 100;

export interface YamlFile extends Source {
  lineOf(path: Path): number;
}

type AddProblem = (node: unknown, message: string) => void;

/** With `onlyUnder`, ambiguities and duplicates under other top-level keys are ignored. */
export function readYamlFile(file: string, onlyUnder?: readonly string[]): YamlFile {
  const text = asTyped(readTextFile(file));
  const lineAt = lineFinder(text);
  let document: Document;
  try {
    document = parseYaml(text);
  } catch (error) {
    if (!(error instanceof SyntaxMistake)) throw error;
    const reason = isAtSecret(text, error.offset) ? MISTYPED_SECRET : error.message.slice(0, 200);
    throw new UserError(`${file}:${lineAt(error.offset)}: not valid YAML: ${reason}.`);
  }

  const problems: { path: [number]; message: string }[] = [];
  const data = toData(document, (node, message) => {
    if (node && onlyUnder?.includes(topKeyOf(document, node)) === false) return;
    problems.push({ path: [lineAt(offsetOf(node))], message });
  });
  if (problems.length > 0) {
    throw refusal({ data, where: ([line]) => `${file}:${String(line)}` }, problems);
  }

  const lineOf = (path: Path): number => lineAt(locate(document, path).offset);
  const where = (path: Path): string =>
    [`${file}:${lineOf(path)}`, dottedPath(path)].filter(Boolean).join(': ');
  const typed = (path: Path): string | undefined => {
    const { value } = locate(document, path);
    return isScalar(value) ? value.source : undefined;
  };
  return { data, file, lineOf, where, typed };
}

function lineFinder(text: string): (offset: number) => number {
  const lines = new LineCounter();
  for (let at = 0; at > 0 || lines.lineStarts.length === 0; at = text.indexOf('\n', at) + 1) {
    lines.addNewLine(at);
  }
  return (offset) => lines.linePos(offset).line;
}

/** Catches what YAML allows but would read otherwise than its writer meant. */
function toData(document: Document, addProblem: AddProblem): unknown {
  const anchors = new Set<string>();
  let aliases = 0;
  try {
    visit(document, {
      Value(_, node) {
        if (node.anchor) anchors.add(node.anchor);
        // YAML would drop a lone "!", and leave the opposite of what was meant.
        if (node.tag === '!') addProblem(node, `${TAG}.`);
        if (isScalar(node)) checkThousands(node, addProblem);
        if (isMap(node) && node.flow) joinDecimalCommas(node);
        if (isMap(node)) checkKeys(node, addProblem);
      },
      Alias(_, alias, path) {
        if (++aliases > MOST_ALIASES) throw new ReferenceError();
        if (anchors.has(alias.source)) return undefined;
        const isSecret = path.some((one) => isPair(one) && namesSecret(String(one.key)));
        const unknown = `no &${alias.source} comes before this.`;
        addProblem(alias, isSecret ? `${MISTYPED_SECRET}.` : unknown);
        return new Scalar(null);
      },
    });
    // The library counts the anchor too.
    return document.toJS({ maxAliasCount: MOST_ALIASES + 1 });
  } catch (error) {
    const tooMany = `aliases (*name) repeat more than ${MOST_ALIASES} times. Write the values out.`;
    addProblem(null, error instanceof ReferenceError ? tooMany : 'this is nested too deeply.');
    return null;
  }
}

/** `1.500` is refused where a count is wanted, but `1.000` would pass for 1. */
function checkThousands(scalar: Scalar, addProblem: AddProblem): void {
  const { value, source = '' } = scalar;
  if (typeof value !== 'number' || !/^[1-9]\d{0,2}\.000$/.test(source)) return;
  addProblem(scalar, `${source} is ambiguous. Write ${value} or ${value * 1000}.`);
}

/** To YAML, `{ T33: 2,5 s }` is the number 2 and then a key "5 s". A comparison can end so too. */
function joinDecimalCommas(map: YAMLMap): void {
  map.items = map.items.filter(({ key, value }, index, items) => {
    const before = items[index - 1]?.value;
    if (value !== null || !isScalar(key) || !isScalar(before)) return true;
    const touches = before.range?.[1] === offsetOf(key) - 1;
    const endsInNumber =
      typeof before.value === 'number' || /[\s<>=]\d+$/.test(before.source ?? '');
    if (!touches || !endsInNumber || !/^\d/.test(key.source ?? '')) return true;
    before.value = `${before.source ?? ''},${key.source ?? ''}`;
    return false;
  });
}

function checkKeys(map: YAMLMap, addProblem: AddProblem): void {
  const seen = new Set<string>();
  let isAfterSecret = false;
  for (const { key, value } of map.items) {
    const name = String(key);
    // Inside braces, what follows a comma in a secret becomes a key.
    if (isAfterSecret && value === null) addProblem(key, `${MISTYPED_SECRET}.`);
    else if (seen.has(name))
      addProblem(key, `${quote(withoutValue(name))} is given twice. Keep one.`);
    // The schemas would silently skip this key.
    if (name === '__proto__') addProblem(key, `${quote(name)} cannot be a key.`);
    isAfterSecret ||= namesSecret(name);
    seen.add(name);
  }
}

/** The value at `path`, and where its key is, or else the nearest key above it that exists. */
function locate(document: Document, path: Path): { offset: number; value: unknown } {
  let node: unknown = document.contents;
  let offset = offsetOf(node);
  for (const step of path) {
    const name = String(step);
    const pairs = isMap(node) ? node.items : [];
    const pair =
      pairs.find(({ key }) => String(key) === name) ??
      pairs.find(({ key }) => folded(String(key)) === folded(name));
    const found: unknown = isSeq(node) ? node.items[Number(step)] : pair?.key;
    if (!found) return { offset, value: undefined };
    offset = offsetOf(found);
    node = pair ? pair.value : found;
    if (isAlias(node)) node = node.resolve(document);
  }
  return { offset, value: node };
}

function topKeyOf({ contents }: Document, node: unknown): string {
  const pairs = isMap(contents) ? contents.items : [];
  return folded(String(pairs.findLast(({ key }) => offsetOf(key) <= offsetOf(node))?.key));
}

function offsetOf(node: unknown): number {
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}
