// What a backup and a restore cost, and that their memory does not grow with the store.
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { costOf, row, scratch } from './harness.js';
import { fillStore } from './records.js';

const mbOf = (path) => Math.round(statSync(path).size / 2 ** 20);

function costsAt(cycles) {
  const folder = scratch();
  const [config, store, file] = ['config.yaml', 'cutter-simulated.db', 'backup.tar.gz'].map(
    (name) => join(folder, name),
  );
  writeFileSync(config, JSON.stringify({ machine: 'cutter', data: '.' }));
  fillStore(store, cycles);
  const backup = costOf(['backup', config, file]);
  const sizes = `${mbOf(store)} MB to ${mbOf(file)} MB`;
  return { backup, restore: costOf(['restore', file, config]), sizes };
}

export function backup() {
  const [half, whole] = [costsAt(1_000_000), costsAt(2_000_000)];
  const words = ({ s, mb }) => `${s.toFixed(1)} s, ${mb.toFixed(0)} MB`;
  row('A backup of 2,000,000 cycles', whole.sizes);
  for (const command of ['backup', 'restore']) {
    row(`${command} of 2,000,000 cycles`, words(whole[command]), {
      baseline: `${words(half[command])} for half`,
      target: 'memory grows < 10 %',
      met: whole[command].mb < 1.1 * half[command].mb,
    });
  }
}
