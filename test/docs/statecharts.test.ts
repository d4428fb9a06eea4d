// After a change to a statechart or its words, `npx vitest run test/docs/statecharts -u` redraws docs/.
import Elk from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { LANGUAGES } from '../../src/model/text.js';
import { outlineOf } from '../../src/logic/outline.js';
import { MACHINES } from '../../src/machines/index.js';
import { diagramOf } from '../../src/page/logic/statechart/diagram.js';
import { layOut } from '../../src/page/logic/statechart/layout.js';
import { drawStatechart } from '../../src/page/logic/statechart/svg.js';

describe.each(MACHINES)('$name', ({ name, chart }) => {
  test.each(LANGUAGES)('its drawing in %s is current', async (language) => {
    const diagram = diagramOf(outlineOf(chart), { language, number: String, isFitted: () => true });
    const layout = await layOut(diagram, new Elk());
    await expect(drawStatechart(layout)).toMatchFileSnapshot(
      `../../docs/${name}-states${language === 'en' ? '' : `-${language}`}.svg`,
    );
  });
});
