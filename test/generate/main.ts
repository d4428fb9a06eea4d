// `npm run generate`: rewrites each generated file that is out of date, and prints its path.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { GENERATED_FILES } from './files.js';

for (const [path, generate] of GENERATED_FILES) {
  const content = await generate();
  if (existsSync(path) && readFileSync(path, 'utf8') === content) continue;
  writeFileSync(path, content);
  console.log(`Wrote ${path}`);
}
