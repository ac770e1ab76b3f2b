import { ESLint } from 'eslint';
import { describe, expect, it } from 'vitest';

const eslint = new ESLint();

async function brokenRules(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ ruleId }) => ruleId);
}

describe('the lint rules', () => {
  it.each([
    ['codecs/a.ts', "import '../workers/pool.ts';"],
    ['codecs/zstd/a.ts', "export type { A } from '../../app/a.ts';"],
    ['codecs/a.ts', "import 'comlink';"],
    ['codecs/a.ts', "import 'node:zlib';"],
    ['codecs/a.ts', "import './testing/data.ts';"],
    ['workers/a.ts', "import 'react';"],
    ['workers/a.ts', "await import('../app/a.ts');"],
    ['app/a.ts', "export * from '../codecs/index.ts';"],
    ['app/ui/a.tsx', "await import('../../codecs/zstd/decoder/decode.ts');"],
  ])('refuse in %s: %s', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual(['bitlens/layers']);
  });

  it.each([
    ['app/a.ts', "export type { Options } from '../codecs/index.ts';"],
    ['app/a.ts', "import '../codecs/registry.ts';"],
    ['workers/a.ts', "import '../codecs/index.ts';"],
    ['codecs/a.ts', 'new TextDecoder();'],
    ['codecs/a.test.ts', "import 'node:zlib';"],
  ])('allow in %s: %s', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual([]);
  });

  it.each([
    ['document.close();', 'no-restricted-globals'],
    ['Buffer.alloc(1);', 'no-restricted-globals'],
    ['export const a: any = 1;', '@typescript-eslint/no-explicit-any'],
    ['export function a() {}', '@typescript-eslint/explicit-module-boundary-types'],
  ])('refuse in a codec: %s', async (code, rule) => {
    expect(await brokenRules('codecs/a.ts', code)).toEqual([rule]);
  });
});
