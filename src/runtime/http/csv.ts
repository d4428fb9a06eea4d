import type { FastifyReply } from 'fastify';
import { oneOf } from '../../config/schema.js';
import { text, type Language } from '../../model/text.js';
import { accepted, languageOf, languageQuery, Refusal } from './request.js';
import { streamOf, whenClosed } from './flow-control.js';

export type Cell = string | number | null | undefined;
/** For each column heading, the function that gives a row's cell. */
export type Columns<T> = Readonly<Record<string, (row: T) => Cell>>;

const MAX_EXPORTS = 4;
const TOO_MANY = text(
  `${MAX_EXPORTS} exports are running already. Wait for one to end.`,
  `Ya hay ${MAX_EXPORTS} exportaciones en curso. Espere a que termine una.`,
);
/** Without a byte order mark, Excel reads the file as Windows-1252. */
const BOM = '\uFEFF';
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const DIALECTS = { en: { separator: ',', point: '.' }, es: { separator: ';', point: ',' } };

/** The decimal mark is apart from the language: Mexico uses a point, and Germany a comma. */
const DIALECT_OF = { point: 'en', comma: 'es' } as const;

export const csvQuery = languageQuery.extend({
  decimal: oneOf(['point', 'comma']).optional().describe('by default, a comma in Spanish'),
});

let exporting = 0;

/** Columns that each show one key of a row as it is, with the key as the heading. */
export function plainColumns<Key extends string>(...keys: Key[]): Columns<Record<Key, Cell>> {
  return Object.fromEntries(keys.map((key) => [key, (row) => row[key]]));
}

export function csvLine(cells: readonly Cell[], language: Language): string {
  const { separator, point } = DIALECTS[language];
  const written = cells.map((cell) =>
    typeof cell === 'number' ? String(cell).replace('.', point) : textCell(cell ?? ''),
  );
  return `${written.join(separator)}\r\n`;
}

/** A spreadsheet would run `=1+1`, but shows `'=1+1` as text. */
function textCell(text: string): string {
  const inert = FORMULA.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Sends `name`.csv. A page is read only when the client has taken the one before. */
export async function sendCsv<T>(
  reply: FastifyReply,
  name: string,
  columns: Columns<T>,
  pages: AsyncIterator<readonly T[], void>,
): Promise<FastifyReply> {
  const { decimal } = accepted(csvQuery.pick({ decimal: true }), reply.request.query);
  const language = decimal ? DIALECT_OF[decimal] : languageOf(reply.request);
  // The first page is read before the headers go, so a failed store is refused, not sent empty.
  let page = await pages.next();
  if (reply.raw.destroyed) return reply.send();
  if (exporting >= MAX_EXPORTS) throw new Refusal(429, TOO_MANY);
  exporting++;
  void whenClosed(reply).then(() => exporting--);

  const cells = Object.values(columns);
  const lineOf = (row: T): string =>
    csvLine(
      cells.map((cell) => cell(row)),
      language,
    );
  async function* chunks(): AsyncGenerator<string> {
    yield BOM + csvLine(Object.keys(columns), language);
    for (; !page.done; page = await pages.next()) yield page.value.map(lineOf).join('');
  }
  return reply
    .type('text/csv; charset=utf-8')
    .header('content-disposition', `attachment; filename="${name}.csv"`)
    .send(streamOf(reply, chunks()));
}
