import { chmodSync } from 'node:fs';
import { defineConfig } from 'vite';

// modbus-serial loads serialport for ports of its own, which we never use. That costs each process 3 MB.
const withoutItsSerialPorts = {
  name: 'modbus-serial without serialport',
  enforce: 'pre',
  resolveId: (id, importer) =>
    id === 'serialport' && importer?.includes('/modbus-serial/') ? '\0nothing' : null,
  load: (id) => (id === '\0nothing' ? 'export {};' : null),
};

// npx marks the command only once, so a rebuild would break it.
const executable = { name: 'executable', writeBundle: () => chmodSync('dist/cli/main.js', 0o755) };

// A computer whose date is before the build has the wrong date.
const buildTime = {
  name: 'build time',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'built.txt', source: new Date().toISOString() });
  },
};

// Bundles the runtime into dist. Loading a few files in place of some 600 takes a third off
// start-up. Every file lands one folder down, as in src, so paths from import.meta.url still hold.
export default defineConfig({
  logLevel: 'warn',
  plugins: [withoutItsSerialPorts, executable, buildTime],
  ssr: {
    noExternal: true,
    // These load native code, or files of their own.
    external: ['better-sqlite3', 'onoff', 'serialport', 'mqtt', 'prom-client', 'pino'],
  },
  build: {
    ssr: true,
    target: 'node20',
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    rolldownOptions: {
      input: {
        'cli/main': 'src/cli/main.ts',
        'cli/needs': 'src/cli/needs.ts',
        'control/main': 'src/runtime/control/main.ts',
        'verify/main': 'src/verify/main.ts',
        'backup/main': 'src/runtime/backup/main.ts',
        'http/recording-reader': 'src/runtime/http/recording-reader.ts',
        'records/worker': 'src/runtime/records/worker.ts',
      },
      output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});
