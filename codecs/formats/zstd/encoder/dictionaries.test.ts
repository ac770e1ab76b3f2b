import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes, littleEndian } from '../../../core/bytes.ts';
import { KiB } from '../../../core/limits.ts';
import { generateSample } from '../../../samples/generate.ts';
import {
  cutInto,
  decodeWith,
  encodeChunksWith,
  encodeWith,
  expectSameBytes,
} from '../../../testing/coders.ts';
import { anyData, noise, utf8, wordy } from '../../../testing/data.ts';
import { lacksTool, runTool } from '../../../testing/tools.ts';
import { zstd } from '../descriptor.ts';
import { DICTIONARY_MAGIC } from '../dictionary.ts';
import { blocksOf, expectRestored } from './testing/frames.ts';

const anyLevel = fc.constantFrom(...zstd.levels.values);

/** Its Huffman code has the bytes from 0 up, with these weights and an implied one; its FSE tables have codes 0 and 1. */
function builtDictionary(id, weights, content) {
  const packed = [...cutInto(Uint8Array.from(weights), 2)].map(([high, low = 0]) => (high << 4) | low);
  const twoEvenCodes = [0x10, 0x3f];
  return concatBytes([
    littleEndian(DICTIONARY_MAGIC, 4),
    littleEndian(id, 4),
    [127 + weights.length, ...packed],
    ...new Array(3).fill(twoEvenCodes),
    ...[9, 5, 2].map((offset) => littleEndian(offset, 4)),
    content,
  ]);
}

describe('plain content', () => {
  it('of any size, down to one byte, is restored with it', async () => {
    const property = fc.asyncProperty(anyData(20 * KiB), fc.nat(), anyLevel, async (both, cut, level) => {
      fc.pre(both.length > 0);
      const dictionary = both.subarray(0, 1 + (cut % both.length));
      const data = both.subarray(dictionary.length);
      expectRestored(await encodeWith(zstd, data, { level, dictionary }), data, dictionary);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('is matched even if it has only a few bytes', async () => {
    const dictionary = utf8('zyxwvutsrqponmlk');
    const data = utf8('zyxwvutsrqponmlk and the rest');
    const frame = await encodeWith(zstd, data, { dictionary });
    expect(frame.length).toBeLessThan((await encodeWith(zstd, data)).length);
    expectRestored(frame, data, dictionary);
  });

  it('stays in reach of content that fits a smaller window', async () => {
    const dictionary = noise(50 * KiB);
    const data = dictionary.subarray(100, 1100);
    const frame = await encodeWith(zstd, data, { dictionary, windowLog: 10, contentSize: false });
    expect(frame.length).toBeLessThan(40);
    expectRestored(frame, data, dictionary);
  });

  it('serves a stream of unknown size', async () => {
    const dictionary = noise(100 * KiB);
    const data = concatBytes([wordy(200 * KiB), dictionary]);
    const frame = await encodeChunksWith(zstd, cutInto(data, 5000), { dictionary });
    expect(frame.length).toBeLessThan(100 * KiB);
    expectRestored(frame, data, dictionary);
  });
});

describe("a dictionary's tables", () => {
  const content = wordy(300);
  /** Bytes 0 to 3, about as often as a code with the lengths 1, 2, 3 and 3 expects. */
  const skewed = noise(24).map((byte) => Math.min(Math.clz32(byte) - 24, 3));
  const literalsWith = async (weights, data) => {
    const dictionary = builtDictionary(7, weights, content);
    const frame = await encodeWith(zstd, data, { dictionary, minMatch: 7 });
    expectRestored(frame, data, dictionary);
    return blocksOf(frame)[0].literals;
  };

  it('are reused where they fit', async () => {
    expect(await literalsWith([3, 2, 1], skewed)).toBe('treeless');
  });

  it('are not reused for a literal that has no code', async () => {
    expect(await literalsWith([3, 2, 1], concatBytes([skewed, [4]]))).toBe('huffman');
  });

  it('are not reused if the Huffman code has 12 bits', async () => {
    expect(await literalsWith([11, 11, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1], skewed)).toBe('huffman');
  });

  it('are not reused for sequence codes that they lack', async () => {
    const dictionary = builtDictionary(7, [3, 2, 1], content);
    const data = wordy(2000);
    expectRestored(await encodeWith(zstd, data, { dictionary }), data, dictionary);
  });

  it.each([
    [0xff, 1],
    [0x100, 2],
    [0xffff, 2],
    [0xffffffff, 4],
  ])('come with the ID %i in %i bytes, unless told not to', async (id, idBytes) => {
    const dictionary = builtDictionary(id, [3, 2, 1], content);
    const frame = await encodeWith(zstd, content, { dictionary });
    const withoutId = await encodeWith(zstd, content, { dictionary, dictionaryId: false });
    expect(frame.length - withoutId.length).toBe(idBytes);
    expectRestored(withoutId, content, dictionary);
    await expect(decodeWith(zstd, frame)).rejects.toThrow(`ID ${id},`);
  });

  it('are refused if damaged', async () => {
    const dictionary = builtDictionary(7, [3, 2, 1], content).subarray(0, 20);
    await expect(encodeWith(zstd, content, { dictionary })).rejects.toMatchObject({ code: 'dictionary' });
  });
});

describe('a prepared dictionary', () => {
  it('gives the same bytes whatever was compressed in between', async () => {
    const dictionary = wordy(30 * KiB);
    const property = fc.asyncProperty(
      anyData(2000),
      anyData(40 * KiB),
      anyLevel,
      async (data, other, level) => {
        const first = await encodeWith(zstd, data, { level, dictionary });
        await encodeWith(zstd, concatBytes([data.subarray(1), data]), { level, dictionary });
        await encodeWith(zstd, other, { level, dictionary });
        expectSameBytes(await encodeWith(zstd, data, { level, dictionary }), first);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it('notices a change to any one byte of the array', async () => {
    const dictionary = noise(101);
    const data = dictionary.slice();
    for (let position = 0; position < dictionary.length; position++) {
      await encodeWith(zstd, data, { dictionary });
      dictionary[position] ^= 1;
      expectRestored(await encodeWith(zstd, data, { dictionary }), data, dictionary);
      dictionary[position] ^= 1;
    }
  });

  it('notices new tables in the array', async () => {
    const data = noise(24).map((byte) => byte & 3);
    const dictionary = builtDictionary(7, [3, 2, 1], wordy(300));
    await encodeWith(zstd, data, { dictionary });
    dictionary.set(builtDictionary(7, [1, 2, 3], wordy(300)));
    expectRestored(await encodeWith(zstd, data, { dictionary }), data, dictionary);
  });
});

describe.skipIf(lacksTool('zstd'))('a dictionary from zstd --train', () => {
  it('makes small records about as small as the tool does, and the tool restores them', async () => {
    const records = [...cutInto(generateSample('records', 240_000), 600)];
    const named = (list) => Object.fromEntries(list.map((record, index) => [`r${index}`, record]));
    const [training, heldOut] = [named(records.slice(40)), named(records.slice(0, 40))];
    const train = `zstd -q --train --maxdict=8000 r* -o words && cat words`;
    const dictionary = runTool('sh', ['-c', train], undefined, training);
    const frames = [];
    for (const record of Object.values(heldOut)) frames.push(await encodeWith(zstd, record, { dictionary }));
    const ours = concatBytes(frames);
    const theirs = runTool('zstd', ['-D', 'words', '-c', ...Object.keys(heldOut)], undefined, {
      ...heldOut,
      words: dictionary,
    });
    expect(ours.length).toBeLessThan(theirs.length * 1.05);
    expect(frames.map((frame) => blocksOf(frame)[0].modes).flat()).toContain('repeat');
    expectSameBytes(
      runTool('zstd', ['-d', '-D', 'words'], ours, { words: dictionary }),
      concatBytes(Object.values(heldOut)),
    );
  });
});
