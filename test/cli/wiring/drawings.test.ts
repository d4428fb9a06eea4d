// After a change to a configuration, `npx vitest run test/cli/wiring -u` redraws hardware/.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadConfig } from '../../../src/config/load.js';
import { machineOf } from '../../../src/machines/index.js';
import { drawWiring } from '../../../src/cli/wiring/drawing.js';
import { pointsOf } from '../../../src/cli/wiring/points.js';
import { ISOLATOR, SAFETY_CHAIN } from './common-drawings.js';
import { terminalTable } from './terminal-table.js';

const LAST_PULLED_UP_PIN = 8;

const wired = readdirSync('config')
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => ({ file, name: file.replace('.yaml', ''), config: loadConfig(`config/${file}`) }))
  .filter(({ config }) => config.wiring);

describe.each(wired)('$file', ({ file, name, config }) => {
  const machine = machineOf(config.program);
  const points = pointsOf(machine, config.wiring);

  test('its terminal table and drawing are current', async () => {
    await expect(await terminalTable(name, machine.title.en, points)).toMatchFileSnapshot(
      `../../../hardware/${name}.md`,
    );
    await expect(drawWiring(machine, config.wiring, `config/${file}`)).toMatchFileSnapshot(
      `../../../hardware/${name}.svg`,
    );
  });

  test('the index links to it', () => {
    expect(readFileSync('hardware/README.md', 'utf8')).toContain(`(${name}.md)`);
  });

  test('no relay pulls in before cutpress starts', () => {
    const restsHigh = ({ isPin, address }) => isPin && address <= LAST_PULLED_UP_PIN;
    const energised = points.outputs.filter((point) => restsHigh(point) !== point.isActiveLow);
    expect(energised.map(({ signal }) => signal)).toEqual([]);
  });
});

test('the shared drawings are current', async () => {
  await expect(SAFETY_CHAIN).toMatchFileSnapshot('../../../hardware/safety-chain.svg');
  await expect(ISOLATOR).toMatchFileSnapshot('../../../hardware/isolator.svg');
});
