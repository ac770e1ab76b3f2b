import { describe, expect, it } from 'vitest';
import { expectSameBytes } from '../codecs/testing/coders.ts';
import { noise } from '../codecs/testing/data.ts';
import { withBlobSource } from './blob-source.ts';

const data = noise(600_000);
/** In order, overlapping, backwards, tiny, past the end and empty. */
const RANGES = [
  [0, 100_000],
  [100_000, 250_000],
  [249_994, 400_000],
  [90_000, 200_000],
  [5, 9],
  [500_000, 900_000],
  [600_000, 700_000],
];

class BlobWithoutByteStreams extends Blob {
  slice(start, end) {
    return Object.assign(super.slice(start, end), { stream: () => new ReadableStream() });
  }
}

describe.each([
  ['with', Blob],
  ['without', BlobWithoutByteStreams],
])('a blob source %s byte streams', (_, Kind) => {
  const blob = new Kind([data]);

  it.each(['scan', 'job'])('keeps every read of a %s intact, one after another and all at once', (purpose) =>
    withBlobSource(blob, purpose, async (source) => {
      const reads = await Promise.all(RANGES.map(([start, end]) => source.read(start, end)));
      for (const [start, end] of RANGES) reads.push(await source.read(start, end));
      reads.forEach((bytes, index) =>
        expectSameBytes(bytes, data.subarray(...RANGES[index % RANGES.length])),
      );
    }),
  );

  it('lends bytes until the next read', () =>
    withBlobSource(blob, 'scan', async (source) => {
      for (const [start, end] of RANGES) {
        expect(
          Buffer.compare(await source.read(start, end, 'until-next-read'), data.subarray(start, end)),
        ).toBe(0);
      }
    }));
});
