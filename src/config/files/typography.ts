// Undoes what word processors, phones and web pages do to the text of a file.

/** Straight quotes and comments come first, so that what is inside them is passed over. */
const QUOTED = new RegExp(
  [
    String.raw`(?<![\p{L}\d])(?:"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?)|(?<!\S)#.*`,
    String.raw`(?=[“”„«‘’‚])(?<=(?:^|[:,[{]|- )[ \t]*)(?:[“”„«]([^“”„«»\n]{0,500})[“”»]|[‘’‚]([^‘’‚\n]{0,500})[‘’])(?=[ \t]*(?:$|[#:,\]}]))`,
  ].join('|'),
  'gmu',
);
const FENCE = /^```[a-z]*[ \t]*$/gim;

/** Every line keeps its number. */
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

/** Among spaces, a tab is of unknown width, and is left to be refused. */
function withoutTabs(text: string): string {
  const isMixed = /^\t* [ \t]*[^\s#]/m.test(text);
  return isMixed ? text : text.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
}
