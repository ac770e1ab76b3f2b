import { expect, test } from 'vitest';
import { compress, decompress } from '../index.ts';
import { generateSample } from '../samples/generate.ts';
import { loadLibzstd } from './libzstd.ts';

const data = generateSample('logs', 20_000);
const same = (first: Uint8Array, second: Uint8Array) => Buffer.compare(first, second) === 0;

test.each([
  ['no dictionary', undefined],
  ['a dictionary', data.slice(0, 5000)],
])("libzstd and Bitlens read each other's frames with %s", async (_, dictionary) => {
  const libzstd = await loadLibzstd();
  for (const input of [data.subarray(0, 0), data.subarray(0, 100), data]) {
    const theirs = libzstd.compress(input, 3, dictionary).slice();
    expect(same(await decompress(theirs, { dictionary }), input)).toBe(true);
    const ours = await compress('zstd', input, { dictionary });
    expect(same(libzstd.decompress(ours, input.length, dictionary), input)).toBe(true);
  }
});

test('a damaged frame is an error', async () => {
  const libzstd = await loadLibzstd();
  expect(() => libzstd.decompress(data.subarray(0, 50), 100)).toThrow(/libzstd could not decompress/);
});
