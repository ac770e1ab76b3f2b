import { expect, it } from 'vitest';
import { exportNames, memoryCeilingOffset, wasmBase64 } from '../codecs/libraries/compiled/liblzma.ts';
import { checkInterface, findMemoryCeiling } from './liblzma-binary.js';

const wasm = new Uint8Array(Buffer.from(wasmBase64, 'base64'));
const EMPTY_MODULE = wasm.subarray(0, 8);

it('refuses a binary with another memory ceiling, or with none', () => {
  expect(findMemoryCeiling(wasm)).toBe(memoryCeilingOffset);
  expect(() => findMemoryCeiling(wasm.with(memoryCeilingOffset + 1, 0x40))).toThrow('has changed');
  expect(() => findMemoryCeiling(EMPTY_MODULE)).toThrow('has changed');
});

it('refuses a binary with other imports or exports', () => {
  expect(() => checkInterface(EMPTY_MODULE, {})).toThrow('must import');
  expect(() => checkInterface(wasm, { ...exportNames, malloc: exportNames.memory })).toThrow('malloc');
});
