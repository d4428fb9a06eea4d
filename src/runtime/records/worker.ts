// SQLite blocks while it reads and syncs, so the store runs in this worker thread.
import { parentPort, workerData } from 'node:worker_threads';
import { Store, type Question } from './store.js';

const store = new Store(workerData as string, () => parentPort?.postMessage(null));

parentPort?.on('message', (question: Question | null) => {
  if (question) return parentPort?.postMessage(store.answer(question));
  store.close();
  parentPort?.close();
});
