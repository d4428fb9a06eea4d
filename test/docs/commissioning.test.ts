import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const codeIn = (text) => text.match(/`[^`]+`/g) ?? [];

/** What translation leaves alone: each section's number, its items, and what is typed or shown. */
function outlineOf(page) {
  const sections = readFileSync(`hardware/${page}.md`, 'utf8').split(/^## /m);
  return sections.map((section) => ({
    number: /^\d*/.exec(section)[0],
    code: codeIn(section),
    items: [...section.matchAll(/^( *)- \[ ] (.*)/gm)].map(([, indent, item]) => ({
      depth: indent.length,
      code: codeIn(item),
    })),
  }));
}

test('the Spanish checklist has the sections, items and commands of the English one', () => {
  const english = outlineOf('commissioning');
  expect(english.flatMap(({ items }) => items)).toContainEqual({
    depth: 0,
    code: ['`sudo cutpress io CONFIG`'],
  });
  expect(outlineOf('puesta-en-marcha')).toEqual(english);
});
