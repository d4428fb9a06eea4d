// Each machine on one screen, and each screen once. test/release has every machine on every screen.
import { test } from 'vitest';
import { useChromium } from './browser.js';
import { inspectViews, SUBJECTS } from './page-views.js';

useChromium();

test.each([
  ['cutter', 'desktop'],
  ['press', 'pi'],
  ['described', 'phone'],
])(
  'every view of the %s fits the %s, with no serious axe finding',
  { timeout: 300_000 },
  (name, screen) =>
    inspectViews(
      SUBJECTS.find((subject) => subject.name === name),
      [screen],
    ),
);
