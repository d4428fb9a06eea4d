// This module is loaded only to show a statechart, as ELK is many times the size of the page.
import elkApi from 'elkjs/lib/elk-api.js';
import workerUrl from 'elkjs/lib/elk-worker.min.js?url';
import type { Diagram } from './diagram.js';
import { layOut, type Layout } from './layout.js';

// ELK's types describe an ES module, but the package is CommonJS.
const Elk = elkApi as unknown as typeof elkApi.default;

/** Layouts are cached by diagram, so that returning to the view or to a language costs nothing. */
const layouts = new Map<string, Layout>();

/** The layout runs in a worker, so that Stop still responds on a slow computer. */
export async function layOutInWorker(diagram: Diagram): Promise<Layout> {
  const key = JSON.stringify(diagram);
  const known = layouts.get(key);
  if (known) return known;
  const worker = new Worker(workerUrl);
  const failure = new Promise<never>((_, reject) => worker.addEventListener('error', reject));
  try {
    const layout = await Promise.race([
      layOut(diagram, new Elk({ workerFactory: () => worker })),
      failure,
    ]);
    layouts.set(key, layout);
    return layout;
  } finally {
    worker.terminate();
  }
}
