import lz4js from 'lz4js';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { KiB, MiB } from '../../core/limits.ts';
import { encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { mixed, noise, wordy } from '../../testing/data.ts';
import { runParallel } from '../../testing/parallel.ts';
import { lacksTool, runTool } from '../../testing/tools.ts';
import { lz4 } from './descriptor.ts';

const text = wordy(50_000);
const part = concatBytes([text, noise(140_000), mixed(100_000), text]);
/** Text runs across each cut, and the last job is short. */
const data = new Uint8Array(8 * MiB + 9000);
for (const start of [0, MiB - 9000, 4 * MiB - 9000, 8 * MiB - part.length + 9000]) data.set(part, start);

describe('a frame on several workers', () => {
  it.each([
    {},
    { linkedBlocks: true },
    { linkedBlocks: true, blockSize: 64 * KiB, blockChecksum: true, dictionary: text },
    { linkedBlocks: true, blockSize: 256 * KiB, level: 4, checksum: false },
    { linkedBlocks: true, blockSize: MiB, level: 10 },
    { blockSize: 64 * KiB, dictionary: text, dictionaryId: 7, contentSize: true, level: -3 },
    { legacy: true },
  ])('has the bytes that one gives, and every job restores its part (%#)', async (options) => {
    const { output, jobCount, restoredBytes } = await runParallel(lz4, 'encode', data, 3, options);
    expect([jobCount, restoredBytes]).toEqual([options.legacy ? 2 : 3, data.length]);
    expectSameBytes(output, await encodeWith(lz4, data, options));
  });

  it.each([0, 1000, 4 * MiB])('has them for %i bytes, where it is not worthwhile', async (length) => {
    const small = data.subarray(0, length);
    expectSameBytes((await runParallel(lz4, 'encode', small, 2)).output, await encodeWith(lz4, small));
  });

  it('is read by lz4js', async () => {
    expectSameBytes(lz4js.decompress((await runParallel(lz4, 'encode', data, 2)).output), data);
  });

  it.skipIf(lacksTool('lz4'))('is read by lz4, with linked blocks', async () => {
    const { output } = await runParallel(lz4, 'encode', data, 1, { linkedBlocks: true, blockSize: 64 * KiB });
    expectSameBytes(runTool('lz4', ['-dc'], output), data);
  });

  it('refuses a dictionary for a legacy frame', async () => {
    const running = runParallel(lz4, 'encode', text, 2, { legacy: true, dictionary: text });
    await expect(running).rejects.toMatchObject({ code: 'bad-option' });
  });
});
