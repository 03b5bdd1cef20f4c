import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layersRule } from './scripts/layers.js';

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
  {
    files: ['src-*/**'],
    plugins: { seepline: { rules: { layers: layersRule } } },
    rules: { 'seepline/layers': 'error' },
  },
  {
    files: ['src-{core,workers,renderer}/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['node:*', 'electron'] }] },
  },
);
