import fc from 'fast-check';
import { expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { decodeWith, encodeWith } from '../../testing/coders.ts';
import { fromHex, utf8 } from '../../testing/data.ts';
import { expectSoundInspection } from '../../testing/inspection.ts';
import {
  describeFormat,
  expectFault,
  itIsAsSmallAsTheOriginal,
  noticesOf,
  soundVectors,
} from '../../testing/specialist-suite.ts';
import { forEachVector, readVectorFile } from '../../testing/vectors.ts';
import { Coverer } from './cover.ts';
import { seg } from './descriptor.ts';
import { HuffmanCode } from './huffman.ts';
import { SegReader, SegWriter } from './index.ts';

const u64 = (value) => value.toString(16).padStart(16, '0');
const sized = (hex) => u64(fromHex(hex).length) + hex;
const fileOf = (wordCount, patterns, positions, words, emptyCount = 0) =>
  fromHex(u64(wordCount) + u64(emptyCount) + sized(patterns) + sized(positions) + words);

/** Five words with the one pattern "compress", as the original writes them. */
const EXAMPLE = fileOf(
  5,
  '0008 636f6d7072657373',
  '0309 0313 0201 030a 0404 0402 0200',
  'e90131 02 34032d21 70 35726177',
  1,
);

function write(words, { uncompressed = [], minPatternScore = 16 } = {}) {
  const writer = new SegWriter({ minPatternScore });
  words.forEach((word, index) =>
    uncompressed.includes(index) ? writer.addUncompressed(word) : writer.add(word),
  );
  return writer.finish();
}

function readAll(file) {
  const reader = new SegReader(file);
  return Array.from({ length: reader.wordCount }, () => Buffer.from(reader.next()).toString('hex'));
}

const wordListOf = (vector) => JSON.parse(new TextDecoder().decode(readVectorFile('seg', vector.words)));

describeFormat(seg, {
  options: fc.record({ minPatternScore: fc.constantFrom(1, 64, 1024) }),
  shape: (data) => concatBytes([data, utf8('\n')]),
});

forEachVector("the original's words", soundVectors(seg), (vector) =>
  expect(readAll(vector.bytes())).toEqual(wordListOf(vector).words),
);

itIsAsSmallAsTheOriginal(seg, (_, vector) => {
  const { words, uncompressed } = wordListOf(vector);
  return write(words.map(fromHex), {
    uncompressed,
    minPatternScore: Number(/minPatternScore (\d+)/.exec(vector.note)[1]),
  });
});

it('shows the dictionary, and a record with the patterns that cover it', async () => {
  const { inspector, output } = await expectSoundInspection(seg, EXAMPLE);
  expect(output).toEqual(utf8('1compress\n\ncompress-compress!\ncompress\nraw\n'));
  const [dictionary] = inspector.detail(2).tables.values();
  expect(dictionary.row(0)).toEqual(['"compress"', 8, '(no bits)', 4]);
  const record = inspector.root.children().at(-1).children()[2];
  expect([record.label, record.value]).toEqual(['Record 2', '18 bytes, 2 patterns']);
  expect(
    record
      .children()
      .filter(({ kind }) => kind === 'cover')
      .map(({ value }) => value),
  ).toEqual(['"compress"', '"compress"']);
});

it('skips, seeks, matches and compares as the words themselves do', () => {
  const word = fc
    .array(fc.constantFrom('abcde', 'cdeab', 'aaaaa', 'a', '\n'), { maxLength: 8 })
    .map((bits) => utf8(bits.join('')));
  fc.assert(
    fc.property(fc.array(word, { maxLength: 30, size: 'max' }), word, (words, other) => {
      const reader = new SegReader(write(words, { uncompressed: [1, 3] }));
      expect(reader.emptyWordCount).toBe(words.filter(({ length }) => length === 0).length);
      for (const expected of words) {
        const { offset } = reader;
        expect(reader.skip()).toBe(expected.length);
        for (const probe of [other, expected.subarray(0, 7), concatBytes([expected, [0]]), expected]) {
          reader.seek(offset);
          const order = Buffer.compare(expected, probe);
          expect(reader.compare(probe)).toBe(order);
          expect(reader.matchPrefix(probe)).toBe(
            Buffer.compare(expected.subarray(0, probe.length), probe) === 0,
          );
          expect([reader.match(probe), reader.offset > offset]).toEqual([order === 0, order === 0]);
        }
        reader.seek(offset);
        expect(reader.next()).toEqual(expected);
      }
      expect(reader.hasNext).toBe(false);
      expect(() => reader.next()).toThrow(/no word at offset/);
      expect(() => reader.seek(reader.offset + 1)).toThrow(/offset is/);
    }),
    { seed: 2, numRuns: 30 },
  );
});

it('keeps uncompressed words free of patterns', () => {
  const words = Array(4).fill(utf8('a word that repeats'));
  const copiesIn = (file) => Buffer.from(file).toString('latin1').split('a word that repeats').length - 1;
  expect([copiesIn(write(words)), copiesIn(write(words, { uncompressed: [0] }))]).toEqual([1, 2]);
});

it('finds a cover as cheap as any', () => {
  const text = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom('a', 'b'), minLength, maxLength, size: 'max' });
  const priced = fc.uniqueArray(fc.tuple(text(2, 5), fc.integer({ min: 1, max: 30 })), {
    selector: ([pattern]) => pattern,
  });
  fc.assert(
    fc.property(priced, text(0, 14), (patterns, word) => {
      const cheapestFrom = (at) =>
        at >= word.length
          ? 0
          : Math.min(
              8 + (costs[at + 1] ?? 0),
              ...patterns.flatMap(([pattern, price]) =>
                [...pattern].map((_, back) =>
                  back <= at && word.startsWith(pattern, at - back)
                    ? price + costs[at - back + pattern.length]
                    : Infinity,
                ),
              ),
            );
      const costs = [];
      for (let at = word.length; at >= 0; at--) costs[at] = cheapestFrom(at);
      const byteCosts = Array(word.length).fill(8);
      let patternBits = 0;
      const coverer = new Coverer(
        patterns.map(([pattern]) => utf8(pattern)),
        patterns.map(([, price]) => price),
        14,
      );
      coverer.cover(utf8(word), 0, word.length, (index, start) => {
        const [pattern, price] = patterns[index];
        expect(word.startsWith(pattern, start)).toBe(true);
        byteCosts.fill(0, start, start + pattern.length);
        patternBits += price;
      });
      expect(byteCosts.reduce((sum, bits) => sum + bits, patternBits)).toBe(costs[0]);
    }),
    { seed: 4, numRuns: 300 },
  );
});

it('keeps codes short enough to write, and complete', () => {
  const { leaves } = new HuffmanCode(new Map(Array.from({ length: 30 }, (_, key) => [key, 2 ** key])));
  expect(leaves.at(-1).depth).toBeLessThanOrEqual(24);
  expect(leaves.reduce((sum, { depth }) => sum + 2 ** -depth, 0)).toBe(1);
});

it('changes no input silently', async () => {
  await expect(encodeWith(seg, utf8('a\nb'))).rejects.toThrow(/addFinalNewline/);
  expect(await noticesOf(encodeWith, seg, utf8('a\nb'), { addFinalNewline: true })).toEqual([
    expect.stringMatching(/will add one/),
  ]);
  expect(await decodeWith(seg, await encodeWith(seg, utf8('a\r\nb'), { addFinalNewline: true }))).toEqual(
    utf8('a\r\nb\n'),
  );
  expect(await encodeWith(seg, utf8(''))).toEqual(new Uint8Array(32));
  expect(await noticesOf(decodeWith, seg, write([utf8('a\nb')]))).toEqual([
    expect.stringMatching(/hold 1 newline/),
  ]);
});

it.each([
  ['an incomplete tree', fileOf(0, '', '0100', ''), 'corrupt', /incomplete/],
  ['an overfull tree', fileOf(0, '', '0000 0001', ''), 'corrupt', /no room/],
  ['words of no bits', fileOf(1, '', '0001', '00'), 'corrupt', /never end/],
  ['a missing pattern table', fileOf(1, '', '0102 0100', '00'), 'corrupt', /pattern table is empty/],
  [
    'a pattern that passes its word',
    fileOf(1, '0001 61', '0102 0100', '00'),
    'corrupt',
    /ends at 2, but its word has 1/,
  ],
  ['patterns that disagree', fileOf(1, '0002 6162', '0204 0201 0202 0200', 'd8'), 'corrupt', /differs/],
  ['a missing word', EXAMPLE.subarray(0, -4), 'truncated', /4 of the 5 words/],
])('names the fault of %s', (_, file, code, message) => expectFault(seg, file, code, message));

it("lists the original's patterns, as copies", () => {
  const reader = new SegReader(EXAMPLE);
  reader.patterns()[0].fill(0);
  expect(reader.patterns()).toEqual([utf8('compress')]);
});

it('compares by prefix as Buffer compares the start of the word', () => {
  const text = fc
    .array(fc.constantFrom('a', 'b', 'pattern'), { maxLength: 4 })
    .map((parts) => utf8(parts.join('')));
  const property = fc.property(fc.array(text, { minLength: 8 }), text, (words, prefix) => {
    const reader = new SegReader(write(words));
    for (const word of words) {
      expect(reader.comparePrefix(prefix)).toBe(Buffer.compare(word.subarray(0, prefix.length), prefix));
      reader.skip();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
