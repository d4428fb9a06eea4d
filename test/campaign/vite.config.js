import { defineConfig } from 'vite';

// The campaign runs much faster from a bundle than through tsx. The bundle lands two folders below
// the project's root, as the sources do, so that paths from import.meta.url still hold.
export default defineConfig({
  logLevel: 'warn',
  build: { ssr: 'test/campaign/main.ts', target: 'node20', outDir: 'node_modules/.campaign' },
});
