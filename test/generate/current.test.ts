import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GENERATED_FILES } from './files.js';

test.each(GENERATED_FILES)('%s is current', async (path, generate) => {
  const content = existsSync(path) ? readFileSync(path, 'utf8') : '';
  expect(content, `${path} is out of date. Run "npm run generate"`).toBe(await generate());
});
