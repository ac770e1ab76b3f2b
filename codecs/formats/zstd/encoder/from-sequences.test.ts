import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../core/bytes.ts';
import { KiB } from '../../../core/limits.ts';
import { decompress, inspect, trainDictionary } from '../../../index.ts';
import { cutInto, encodeWith, expectSameBytes } from '../../../testing/coders.ts';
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

  it("copies from a dictionary's end on into the data", async () => {
    const dictionary = utf8('..ab');
    const data = utf8('cabcabcabcabcabcabcabc');
    const frame = await compressSequences(data, [sequence(1, 21, 3)], { dictionary });
    expect(blocksOf(frame)[0].type).toBe('compressed');
    expectRestored(frame, data, dictionary);
    await expect(compressSequences(data, [sequence(1, 3, 4)], { dictionary })).rejects.toThrow(
      'byte 1 differs',
    );
    await expect(compressSequences(data, [sequence(1, 3, 6)], { dictionary })).rejects.toThrow(
      '5 bytes in reach',
    );
  });

  it("takes a trained dictionary's tables, offsets and ID", async () => {
    const [record, ...samples] = cutInto(wordy(20_000), 200);
    const dictionary = await trainDictionary(samples, { size: 2000 });
    const original = await encodeWith(zstd, record, { dictionary });
    const sequences = [...(await inspect(original, { dictionary })).sequences()];
    const frame = await compressSequences(record, sequences, { dictionary });
    expectRestored(frame, record, dictionary);
    expectSameBytes(frame, original);
    await expect(decompress(frame)).rejects.toThrow('needs the dictionary with ID');
    const nameless = await compressSequences(record, sequences, { dictionary, dictionaryId: false });
    expect(nameless.length).toBeLessThan(frame.length);
  });

  it.skipIf(lacksTool('zstd'))('keeps a dictionary in reach of a late match', async () => {
    const dictionary = noise(100);
    const data = concatBytes([new Uint8Array(600 * KiB), dictionary]);
    const sequences = [sequence(600 * KiB, 100, 600 * KiB + 100)];
    const frame = await compressSequences(data, sequences, { dictionary, contentSize: false });
    expectSameBytes(runTool('zstd', ['-d', '-D', 'old'], frame, { old: dictionary }), data);
  });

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
