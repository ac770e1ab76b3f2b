import fc from 'fast-check';
import { expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { cutInto, decodeWith, encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { fromHex, noise, utf8 } from '../../testing/data.ts';
import {
  contentOf,
  describeExactBytes,
  describeFormat,
  expectFault,
  noticesOf,
  soundVectors,
} from '../../testing/specialist-suite.ts';
import { forEachVector, readVectorFile } from '../../testing/vectors.ts';
import { bm } from './descriptor.ts';
import { BmCompressor } from './index.ts';

const dictionary = noise(1000);

describeFormat(bm, {
  options: fc.constant({ dictionary }),
  shape: (data) =>
    concatBytes([dictionary.subarray(data.length % 900), data, dictionary.subarray(0, data.length)]),
});
describeExactBytes(bm, (content, vector) => encodeWith(bm, content, vector.decodeOptions()));

forEachVector(
  "the original's saved tables",
  soundVectors(bm).filter((vector) => vector.dictionary),
  async (vector) => {
    const { dictionary } = vector.decodeOptions();
    const table = readVectorFile('bm', vector.dictionary.replace('.dict', '.table'));
    const entries = (saved) => [...cutInto(saved, 8)].map(String).sort();
    expect(entries(new BmCompressor(dictionary).saveTable())).toEqual(entries(table));
    expectSameBytes(
      new BmCompressor(dictionary, { table }).compress(await contentOf(bm, vector)),
      vector.bytes(),
    );
  },
);

it('uses a loaded table in place of its own', () => {
  const table = new BmCompressor(dictionary).saveTable();
  expect(table.length).toBe(19 * 8);
  expect(new BmCompressor(dictionary, { table }).compress(dictionary)).toEqual(fromHex('00 00 e8 07'));
  expect(new BmCompressor(dictionary, { table: new Uint8Array(0) }).compress(dictionary).length).toBe(1002);
  expect(() => new BmCompressor(dictionary, { table: table.subarray(1) })).toThrow(/multiple of 8/);
  expect(() => new BmCompressor(noise(100), { table })).toThrow(/passes the end/);
});

it('says why nothing shrinks without a dictionary', async () => {
  expect(await noticesOf(encodeWith, bm, utf8('A'))).toEqual([
    expect.stringMatching(/only from a dictionary/),
  ]);
  expect(await noticesOf(encodeWith, bm, utf8('A'), { dictionary })).toEqual([]);
});

it('accepts empty copies and over-long varints', async () => {
  expect(await decodeWith(bm, fromHex('00 00 00  81 80 00 41'))).toEqual(utf8('A'));
});

it.each([
  ['02 41', 'truncated', /2 literals/],
  ['00 05', 'truncated', /length of a copy/],
  ['00 00 05', 'dictionary', /none was given/],
])('names the fault of %s', (hex, code, message) => expectFault(bm, fromHex(hex), code, message));
