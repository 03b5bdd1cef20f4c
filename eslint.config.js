import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

const NODE_OR_ELECTRON = ['node:*', 'electron'];

/** Imports point one way: main and renderer use workers and core, and workers use core. */
function layer(folder, forbidden) {
  const message = `${folder} may not import this: see docs/architecture.md.`;
  return {
    files: [`${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group: forbidden, message }] }] },
  };
}

export default defineConfig(
  { ignores: ['out/', 'coverage/', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    // The type checker finds undefined names, and knows the DOM's types.
    rules: { 'no-undef': 'off' },
  },
  { rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' } },
  { files: ['*.js', 'scripts/**', 'test/**'], languageOptions: { globals: globals.node } },
  {
    files: ['src-*/**/*.{ts,svelte}', 'bench/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  layer('src-core', [
    '**/src-workers/**',
    '**/src-renderer/**',
    '**/src-main/**',
    ...NODE_OR_ELECTRON,
  ]),
  layer('src-workers', ['**/src-renderer/**', '**/src-main/**', ...NODE_OR_ELECTRON]),
  layer('src-renderer', ['**/src-main/**', ...NODE_OR_ELECTRON]),
  layer('src-main', ['**/src-renderer/**']),
);
