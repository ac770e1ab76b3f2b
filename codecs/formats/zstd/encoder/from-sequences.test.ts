import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { KiB } from '../../../core/limits.ts';
import { inspect } from '../../../index.ts';
import { encodeWith, expectSameBytes } from '../../../testing/coders.ts';
import { noise, utf8, wordy } from '../../../testing/data.ts';
import { lacksTool, runTool } from '../../../testing/tools.ts';
import { zstd } from '../descriptor.ts';
import { compressSequences } from './from-sequences.ts';
import { blocksOf, expectRestored } from './testing/frames.ts';

const sequence = (literalLength, matchLength, offset) => ({ literalLength, matchLength, offset });
const sequencesOf = async (frame) => [...(await inspect(frame)).sequences()];
const abc = utf8('abc'.repeat(20) + 'xyz');

describe('compressSequences', () => {
  it('writes exactly the matches given, and the rest as literals', async () => {
    const frame = await compressSequences(abc, [sequence(2, 0, 0), sequence(4, 30, 6), sequence(0, 24, 3)]);
    expectRestored(frame, abc);
    expect(await sequencesOf(frame)).toMatchObject([
      sequence(6, 30, 6),
      sequence(0, 24, 3),
      { literalLength: 3 },
    ]);
  });

  it('writes a frame for no data', async () => {
    expect(await compressSequences(new Uint8Array(0), [])).toEqual(await encodeWith(zstd, new Uint8Array(0)));
  });

  it.skipIf(lacksTool('zstd'))(
    'cuts a long list into blocks, under a window that holds its offsets',
    async () => {
      const data = wordy(700 * KiB);
      const original = await encodeWith(zstd, data, { blockSize: 50_000 });
      const frame = await compressSequences(data, await sequencesOf(original), { contentSize: false });
      expect(blocksOf(frame)).toHaveLength(6);
      expect(frame.length).toBeLessThan(original.length * 1.01);
      expectSameBytes(runTool('zstd', ['-d'], frame), data);
    },
  );

  it('ends blocks where it is told to, even inside a match', async () => {
    const steps = fc.array(fc.tuple(fc.nat(5), fc.integer({ min: 3, max: 60 }), fc.nat()), {
      maxLength: 40,
      size: 'max',
    });
    const property = fc.asyncProperty(steps, fc.array(fc.nat()), async (list, cuts) => {
      const bytes = [7];
      const sequences = [sequence(1, 0, 0)];
      for (const [literalLength, matchLength, seed] of list) {
        bytes.push(...noise(literalLength, seed));
        const offset = 1 + (seed % bytes.length);
        for (let copied = 0; copied < matchLength; copied++) bytes.push(bytes[bytes.length - offset]);
        sequences.push(sequence(literalLength, matchLength, offset));
      }
      const data = Uint8Array.from(bytes);
      const blockEnds = [...new Set([...cuts.map((cut) => 1 + (cut % data.length)), data.length])].sort(
        (a, b) => a - b,
      );
      const frame = await compressSequences(data, sequences, { blockEnds });
      expectRestored(frame, data);
      expect(blocksOf(frame)).toHaveLength(blockEnds.length);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it.each([
    [[sequence(64, 0, 0)], {}, /literalLength of sequence 0 is 64.*63 bytes left/],
    [[sequence(1.5, 0, 0)], {}, /literalLength of sequence 0 is 1.5/],
    [[sequence(3, 2, 3)], {}, /matchLength of sequence 0 is 2/],
    [[sequence(3, 61, 3)], {}, /matchLength of sequence 0 is 61.*60 bytes left/],
    [[sequence(3, 3, 0)], {}, /offset of sequence 0 is 0/],
    [[sequence(3, 3, 3), sequence(0, 3, 9)], {}, /offset of sequence 1 is 9.*6 bytes in reach/],
    [[sequence(3, 58, 3)], {}, /Sequence 0 does not match the data: byte 60/],
    [[sequence(63, 0, 0), sequence(1, 0, 0)], {}, /literalLength of sequence 1 is 1/],
    [[null], {}, /sequence at index 0 is null/],
    [undefined, {}, /list of sequences is undefined/],
    [[], { blockEnds: [10, 10] }, /end of block 1 is 10/],
    [[], { blockEnds: [64] }, /end of block 0 is 64.*at most 63/],
  ])('refuses %j with %j', async (sequences, options, message) => {
    await expect(compressSequences(abc, sequences, options)).rejects.toMatchObject({
      code: 'bad-option',
      message: expect.stringMatching(message),
    });
  });
});
