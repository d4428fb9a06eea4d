// One machine on one screen. test/release has every machine on every screen.
import { test } from 'vitest';
import { useChromium } from './browser.js';
import { inspectViews, SUBJECTS } from './page-views.js';

useChromium();

test('every view of the press fits the pi, with no serious axe finding', { timeout: 300_000 }, () =>
  inspectViews(
    SUBJECTS.find(({ name }) => name === 'press'),
    ['pi'],
  ),
);
