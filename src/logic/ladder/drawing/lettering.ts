// Measures, wraps and escapes the text in SVG drawings.
/** The width of a character in the drawing's 11 px fixed-width type. */
export const CHARACTER_PX = 6.7;
export const LINE_PX = 14;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** XML forbids most of these characters, even as references, and the rest would reorder the text. */
export const UNDRAWABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\uFFFE\uFFFF]/gu;
const DOUBLE_WIDTH = /[\u2E80-\uD7A3\uF900-\uFAFF\uFF00-\uFF60]/g;

/** Escapes text for the content of an element. The result is not safe in an attribute. */
export function escaped(words: string): string {
  return words.replace(UNDRAWABLE, '').replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? '');
}

export function text(style: string, x: number, y: number, words: string): string {
  const safe = escaped(words);
  const spaces = safe.includes('  ') ? ' xml:space="preserve"' : '';
  return safe && `<text class="${style}" x="${x}" y="${y}"${spaces}>${safe}</text>`;
}

/** The width in characters, where a Chinese character counts as two. */
export function widthOf(words: string): number {
  return words.length + (words.match(DOUBLE_WIDTH)?.length ?? 0);
}

export function shortened(words: string, width: number): string {
  return widthOf(words) <= width ? words : `${fitting(words, width - 1)}…`;
}

/** Keeps the writer's own line breaks, and breaks longer lines at a space where there is one. */
export function inLines(words: string, width: number): string[] {
  return words.split('\n').flatMap((paragraph) => {
    const lines: string[] = [];
    let rest = paragraph.replaceAll('\t', ' ').trimEnd();
    while (rest) {
      const fits = fitting(rest, width);
      const space = fits === rest ? -1 : rest.lastIndexOf(' ', fits.length);
      const line = space > 0 ? rest.slice(0, space) : fits;
      lines.push(line);
      rest = rest.slice(line.length).trimStart();
    }
    return lines;
  });
}

function fitting(words: string, width: number): string {
  let fits = '';
  let used = 0;
  for (const character of words) {
    used += widthOf(character);
    if (used > width) break;
    fits += character;
  }
  return fits;
}
