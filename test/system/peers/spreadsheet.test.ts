import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, scratch, startCutpress } from '../../support/cutpress.js';

const [NUMBER, TEXT] = ['40', '60'];

/** The cells that Gnumeric makes of a CSV file. A formula has no type. */
async function cellsIn(url) {
  const [csv, xml] = ['in.csv', 'out.xml'].map((name) => join(scratch(), name));
  writeFileSync(csv, Buffer.from(await (await fetch(url)).arrayBuffer()));
  const env = { ...process.env, LC_ALL: 'C.UTF-8' };
  execFileSync('ssconvert', ['-T', 'Gnumeric_XmlIO:sax:0', csv, xml], { stdio: 'pipe', env });
  const cells = [
    ...readFileSync(xml, 'utf8').matchAll(
      /<gnm:Cell Row="(\d+)" Col="(\d+)"(?: ValueType="(\d+)")?[^>]*>([^<]*)/g,
    ),
  ];
  const headings = cells.filter(([, row]) => row === '0').map((cell) => cell[4]);
  return cells.map(([, row, column, type, value]) => ({
    row: Number(row),
    heading: headings[column],
    type,
    value,
  }));
}

test('a spreadsheet reads numbers as numbers, and remarks as text', async () => {
  const demo = await startCutpress(['demo', '--port', '0']);
  await demo.call('POST', '/sim/speed', { speed: 50 });
  for (const remark of ['=1+1', '<b>añejo, "sí"\nfin']) {
    await demo.call('POST', '/logbook', { part: 'motor', action: 'cleaned', remark });
  }
  await eventually(async () =>
    expect((await demo.call('GET', '/cycles')).body.items).not.toEqual([]),
  );

  const cycles = await cellsIn(`${demo.url}/cycles.csv`);
  expect(cycles).toContainEqual({ row: 1, heading: 'cutMs', type: NUMBER, value: '3500' });
  expect(cycles).toContainEqual(
    expect.objectContaining({ row: 1, heading: 'localTime', type: NUMBER }),
  );
  const remarks = (await cellsIn(`${demo.url}/logbook.csv`)).filter(
    ({ row, heading }) => row > 0 && heading === 'remark',
  );
  expect(remarks).toMatchObject([
    { type: TEXT, value: '&lt;b&gt;añejo, &quot;sí&quot;\nfin' },
    { type: TEXT, value: expect.stringMatching(/^'?=1\+1$/) },
  ]);
});
