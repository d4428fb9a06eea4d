// SCREENSHOTS=folder also saves a picture of each view, diagram and chart at each size.
import { test } from 'vitest';
import { MACHINES } from '../../../src/machines/index.js';
import { SCREENS, useChromium } from '../../system/browser/browser.js';
import { inspectLogic } from '../../system/browser/page-logic.js';
import { inspectViews, SUBJECTS } from '../../system/browser/page-views.js';

useChromium();

test.each(SUBJECTS)(
  'every view of the $name fits each screen, with no serious axe finding',
  { timeout: 300_000 },
  (subject) => inspectViews(subject, Object.keys(SCREENS)),
);

test.each(MACHINES)(
  'the $name has its active state in sight on each screen',
  { timeout: 180_000 },
  (machine) => inspectLogic(machine, Object.keys(SCREENS)),
);
