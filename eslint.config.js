import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// Imports point one way: each folder of src/ may import only the folders listed for it.
const LAYERS = {
  core: [],
  machines: ['core'],
  io: ['core'],
  ladder: ['core'],
  logic: ['core', 'ladder'],
  sim: ['core', 'io', 'logic'],
  flight: ['core'],
  files: ['core'],
  job: ['core', 'machines'],
  config: ['core', 'machines', 'io', 'ladder', 'logic', 'files'],
  replay: ['core', 'machines', 'logic', 'flight', 'files', 'config'],
  scenario: ['core', 'machines', 'sim', 'flight', 'files', 'job', 'config'],
  verify: ['core', 'machines', 'ladder', 'logic', 'sim', 'job', 'config', 'scenario', 'supervisor'],
  advice: ['core', 'machines', 'io', 'logic', 'files', 'config', 'verify'],
  wiring: ['core', 'machines', 'io', 'ladder', 'config', 'advice'],
  control: ['core', 'machines', 'io', 'ladder', 'logic', 'sim', 'flight'],
  api: ['core', 'machines', 'ladder', 'logic', 'control'],
  supervisor: ['core', 'machines', 'io', 'sim', 'flight', 'job', 'config', 'control', 'api'],
  records: ['core', 'machines', 'files', 'job', 'config', 'control', 'api', 'supervisor'],
  peers: ['core', 'io', 'files', 'config', 'control', 'api', 'supervisor', 'records'],
  backup: ['core', 'files', 'flight', 'config', 'supervisor', 'records'],
  page: ['core', 'ladder', 'api'],
  http: [
    'core',
    'machines',
    'logic',
    'sim',
    'flight',
    'files',
    'job',
    'replay',
    'config',
    'scenario',
    'control',
    'api',
    'supervisor',
    'records',
    'backup',
  ],
  app: [
    'core',
    'machines',
    'logic',
    'job',
    'config',
    'verify',
    'supervisor',
    'records',
    'backup',
    'peers',
    'http',
  ],
};
// These run under the scan, which must give the same answer in production, simulation and replay.
const DETERMINISTIC = ['core', 'machines', 'ladder', 'logic', 'sim', 'flight', 'replay'];

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = [...Object.keys(LAYERS), 'cli'].filter((l) => l !== layer && !allowed.includes(l));
  // The page has a logic view, in a folder of the same name as the layer.
  const ownView = layer === 'page' ? '(?!\\.\\./logic/logic\\.js)' : '';
  const patterns = [
    {
      regex: `^${ownView}(\\.\\./)+(${others.join('|')})/`,
      message: 'Imports point one way: see LAYERS.',
    },
  ];
  if (layer === 'page') {
    patterns.push({
      regex: '/api/(?!index\\.js)',
      message: 'The page takes the API from api/index.js.',
    });
  }
  const rules = { 'no-restricted-imports': ['error', { patterns }] };
  if (DETERMINISTIC.includes(layer)) {
    patterns.push({ regex: '^node:', message: 'Nothing under the scan does I/O.' });
    rules['no-restricted-globals'] = [
      'error',
      ...['Date', 'performance', 'process', 'setTimeout', 'setInterval'],
    ];
    rules['no-restricted-properties'] = ['error', { object: 'Math', property: 'random' }];
  }
  return { files: [`src/${layer}/**`], rules };
});

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: ['src/**'], ignores: ['src/cli/print.ts'], rules: { 'no-console': 'error' } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
  layerRules,
);
