import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../core/bytes.ts';
import { KiB, MiB } from '../../../core/limits.ts';
import { sourceOfBytes } from '../../../core/parallel.ts';
import { resolveSettings } from '../../../core/resolve-settings.ts';
import {
  cutInto,
  encodeChunksWith,
  encodeWith,
  expectSameBytes,
  joinChunks,
} from '../../../testing/coders.ts';
import { fromHex, mixed, wordy } from '../../../testing/data.ts';
import { runParallel } from '../../../testing/parallel.ts';
import { zstd } from '../descriptor.ts';
import { jobEndAfter, jobSizesFor } from './jobs.ts';
import { parallelEncoder } from './parallel.ts';
import { parametersFor } from './parameters.ts';
import { edited } from './testing/edits.ts';
import { expectRestored } from './testing/frames.ts';

const part = concatBytes([wordy(400 * KiB), mixed(700 * KiB, 4)]);
const data = concatBytes([1, 2, 3, 4, 5].map((seed) => edited(part, 300, seed)));

describe('a file on several workers', () => {
  it.each([
    ['the defaults', {}],
    ['long matches and odd blocks', { level: 1, longDistance: true, blockSize: 100_001 }],
    ['a dictionary', { level: 1, dictionary: wordy(9000), dictionaryKind: 'raw', windowLog: 18 }],
    ['a patch', { level: 2, dictionary: part, dictionaryKind: 'raw', windowLog: 21, checksum: false }],
  ])('gives the bytes that one gives, with %s', async (_, options) => {
    const alone = await encodeWith(zstd, data, options);
    expectRestored(alone, data, options.dictionary);
    const { output, jobCount } = await runParallel(zstd, 'encode', data, 3, options);
    expect(jobCount).toBeGreaterThan(1);
    expectSameBytes(output, alone);
  });

  it.each([
    ['the least size', { jobSize: 512 * KiB }, 4],
    ['a large window', { jobSize: 600_000, level: 5, windowLog: 27, longDistance: true }, 3],
    ['a tiny window', { jobSize: 512 * KiB, windowLog: 10, blockSize: 1025, dictionary: wordy(9000) }, 4],
  ])('is cut as jobSize says, with %s', async (_, options, expectedCount) => {
    const content = data.subarray(0, 1600 * KiB);
    const { output, jobCount } = await runParallel(zstd, 'encode', content, 2, options);
    expect(jobCount).toBe(expectedCount);
    expectRestored(output, content, options.dictionary);
    expectSameBytes(await encodeWith(zstd, content, options), output);
  });

  it.each([9, 13, 19])('gives them at level %i, with text across the cut', async (level) => {
    const sparse = new Uint8Array(4 * MiB + 1);
    sparse.set(part.subarray(0, 200 * KiB), 2 * MiB);
    const options = { level, windowLog: 17, contentSize: false };
    const { output, jobCount, restoredBytes } = await runParallel(zstd, 'encode', sparse, 2, options);
    expect([jobCount, restoredBytes]).toEqual([2, sparse.length]);
    expectRestored(output, sparse);
    expectSameBytes(output, await encodeWith(zstd, sparse, options));
  });

  it('gives the bytes of a stream that is told the size', async () => {
    const streamed = await encodeChunksWith(zstd, cutInto(data, 99_999), { level: 1, size: data.length });
    expectSameBytes((await runParallel(zstd, 'encode', data, 1, { level: 1 })).output, streamed);
  });

  it.each([0, 1000])('works even for %i bytes, where it is not worthwhile', async (length) => {
    const small = data.subarray(0, length);
    expect(await parallelEncoder.isWorthwhile(sourceOfBytes(small), resolveSettings(zstd, 'encode'))).toBe(
      false,
    );
    expectSameBytes((await runParallel(zstd, 'encode', small, 2)).output, await encodeWith(zstd, small));
  });

  const coordinate = (source, report = () => {}) => {
    const settings = resolveSettings(zstd, 'encode', { level: 1 });
    const run = (job) => parallelEncoder.work(job, source, settings);
    return joinChunks(parallelEncoder.coordinate({ source, settings, workerCount: 2, run, report }));
  };

  it('reports bytes read ahead of bytes compressed', async () => {
    const reports = [];
    await coordinate(sourceOfBytes(data), (read, compressed) => reports.push([read, compressed]));
    expect(reports[0]).toEqual([expect.toSatisfy((read) => read > 0 && read < data.length), 0]);
    expect(reports.at(-1)).toEqual([data.length, data.length]);
  });

  it('restores the jobs of a frame with no magic', async () => {
    const { restoredBytes } = await runParallel(zstd, 'encode', data, 2, { level: 1, magicless: true });
    expect(restoredBytes).toBe(data.length);
  });

  it('does not restore a later job that leans on the repeat offsets before it', async () => {
    const settings = resolveSettings(zstd, 'encode', { level: 1 });
    // One block: the literal "a", then one sequence in RLE mode that copies 3 bytes from the first repeat offset.
    const bytes = fromHex('440000 0861 01 54 010000 01');
    const job = { inputStart: 0, start: 100, end: 104 };
    const { decoding } = await parallelEncoder.restore(job, { bytes }, sourceOfBytes(data), settings);
    expect(() => [...decoding]).toThrow(/offset/i);
  });

  it('fails if the file shrinks', async () => {
    const source = { ...sourceOfBytes(data), size: data.length + 1 };
    await expect(coordinate(source)).rejects.toMatchObject({ code: 'truncated' });
  });
});

describe('jobs', () => {
  it.each(zstd.levels.values)('at level %i cover any size, and each is longer than the overlap', (level) => {
    for (const size of [4 * MiB + 1, 7 * MiB, 28 * MiB + 5, 1e9, 2 ** 33 + 1]) {
      const sizes = jobSizesFor(parametersFor(level, size), size);
      let start = 0;
      let shortestBytes = Infinity;
      while (start < size && shortestBytes > 0) {
        const end = jobEndAfter(start, sizes, size);
        shortestBytes = Math.min(shortestBytes, end - start);
        start = end;
      }
      expect(start).toBe(size);
      expect(shortestBytes).toBeGreaterThan(sizes.overlapBytes);
    }
  });
});
