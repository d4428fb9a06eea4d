import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// This code runs under the scan, which must give the same answer in production, simulation and replay.
// The folders that each folder may import are in .dependency-cruiser.js.
const deterministic = {
  files: ['src/{model,safety,logic,scan,machines,sim}/**'],
  ignores: ['src/sim/scenario/**'],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: '^node:', message: 'Nothing under the scan does I/O.' }] },
    ],
    'no-restricted-globals': [
      'error',
      ...['Date', 'performance', 'process', 'setTimeout', 'setInterval'],
    ],
    'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
  },
};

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
  deterministic,
);
