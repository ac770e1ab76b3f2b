import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'lib', '.cache', '**/compiled', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  { files: ['app/**'], extends: [reactHooks.configs.flat.recommended] },
  {
    // AssemblyScript has real 64-bit integer literals.
    files: ['**/kernels/**'],
    rules: { 'no-loss-of-precision': 'off' },
  },
);
