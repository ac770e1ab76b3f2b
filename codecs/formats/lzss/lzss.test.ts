import fc from 'fast-check';
import { expect, it } from 'vitest';
import { concatBytes } from '../../core/bytes.ts';
import { MiB } from '../../core/limits.ts';
import { cutInto, decodeWith, encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { anyData, fromHex, mixed, noise, utf8, wordy } from '../../testing/data.ts';
import { expectSoundInspection } from '../../testing/inspection.ts';
import {
  describeExactBytes,
  describeFormat,
  expectFault,
  noticesOf,
  soundVectors,
} from '../../testing/specialist-suite.ts';
import { forEachVector, readVectorFile } from '../../testing/vectors.ts';
import { lzss } from './descriptor.ts';
import { estimateSize, LzssCompressor, phraseCsv } from './index.ts';

const HELLO = concatBytes([utf8('hello world, hello wordl'), [0xff]]);
const HELLO_STREAM = fromHex('000100 68656C6C6F20776F726C642C20 FE080031 91B3FC00000300');

describeFormat(lzss, { options: fc.record({ bypass: fc.boolean(), dictionary: anyData(2000) }) });

describeExactBytes(lzss, (content, vector) => {
  if (vector.file !== 'chunked.lzss')
    return encodeWith(lzss, content, { ...vector.decodeOptions(), bypass: vector.file.includes('bypass') });
  const compressor = new LzssCompressor();
  for (const chunk of cutInto(content, 100)) compressor.write(chunk);
  return compressor.bytes();
});

forEachVector(
  "the original's phrase tables",
  soundVectors(lzss).filter(({ file }) => /hello|text-dict|bypass/.test(file)),
  (vector) => {
    const expected = readVectorFile('lzss', vector.file.replace('.lzss', '.csv'));
    expect(phraseCsv(vector.bytes(), vector.decodeOptions())).toBe(new TextDecoder().decode(expected));
  },
);

it('codes, sizes and tabulates a small example as the original does', async () => {
  expect(await encodeWith(lzss, HELLO)).toEqual(HELLO_STREAM);
  expect(estimateSize(HELLO)).toBe(27);
  expect(phraseCsv(HELLO_STREAM).split('\n').slice(2)).toEqual([
    'short,9,15,104,2,68656c6c6f20776f72',
    'literal,2,24,134,24,646c',
    'long,1,26,150,1,ff',
    '',
  ]);
  const { inspector } = await expectSoundInspection(lzss, HELLO_STREAM);
  const [table] = inspector.detail(0).tables.values();
  expect([table.rowCount(), table.row(1)]).toEqual([4, ['short', 9, 15, 104, 2]]);
});

it('leaves no trace of a reverted write, and always decodes', () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.array(fc.tuple(fc.nat(1200), fc.boolean()), { maxLength: 12 }),
      async (seed, writes) => {
        const data = (seed % 2 ? mixed : wordy)(20_000, seed);
        const [wavering, steady] = [new LzssCompressor(), new LzssCompressor()];
        let end = 5000;
        for (const compressor of [wavering, steady]) compressor.write(data.subarray(0, end));
        for (const [byteCount, isKept] of writes) {
          const chunk = isKept ? data.subarray(end, (end += byteCount)) : mixed(byteCount, seed + 1);
          wavering.write(chunk);
          if (isKept) steady.write(chunk);
          else wavering.revert();
        }
        expectSameBytes(wavering.bytes(), steady.bytes());
        expect(wavering.length).toBe(steady.bytes().length);
        expectSameBytes(await decodeWith(lzss, wavering.bytes()), data.subarray(0, end));
      },
    ),
    { seed: 5, numRuns: 20 },
  ));

it('counts the bytes written, less those reverted', () => {
  const compressor = new LzssCompressor({ dictionary: utf8('abc') });
  const after = (step) => (step(), compressor.bytesWritten);
  expect(after(() => compressor.write(wordy(500)))).toBe(500);
  expect(after(() => compressor.write(noise(30)))).toBe(530);
  expect(after(() => compressor.revert())).toBe(500);
  expect(after(() => compressor.reset())).toBe(0);
});

it('bypasses on request, and comes back on revert and reset', () => {
  const compressor = new LzssCompressor();
  compressor.write(HELLO.subarray(0, -1));
  expect(compressor.considerBypass()).toBe(false);
  const before = compressor.bytes();
  compressor.write(fromHex('ff 00 fe 01 ff 02 fe'));
  expect([compressor.considerBypass(), compressor.length, compressor.bytes()[2]]).toEqual([true, 34, 1]);
  compressor.revert();
  expect(compressor.bytes()).toEqual(before);
  expect(() => compressor.revert()).toThrow(/no write to revert/);
  compressor.reset();
  compressor.write(HELLO);
  expect(compressor.bytes()).toEqual(HELLO_STREAM);
});

it('refuses more than 4 MiB of input or dictionary', () => {
  const compressor = new LzssCompressor();
  compressor.write(HELLO);
  expect(() => compressor.write(new Uint8Array(4 * MiB))).toThrow(/at most 4194304/);
  expect(compressor.bytes()).toEqual(HELLO_STREAM);
  expect(() => new LzssCompressor({ dictionary: new Uint8Array(4 * MiB - 1) })).toThrow(/4194305 bytes/);
});

it('skips what a long reference cannot reach, and bypasses if that is a reserved byte', async () => {
  const start = noise(100).map((byte) => byte & 0x7f);
  const dictionary = concatBytes([[0xfe, 0xff], start, new Uint8Array(2 * MiB - 50)]);
  const file = await encodeWith(lzss, start, { dictionary });
  expect(file[2]).toBe(0);
  expectSameBytes(await decodeWith(lzss, file, { dictionary }), start);
  expect(await noticesOf(encodeWith, lzss, HELLO, { dictionary })).toEqual([expect.stringMatching(/bypass/)]);
});

it.each([
  ['0100 00', 'unsupported', /version is 256/],
  ['0001 02', 'corrupt', /mode is 2/],
  ['0001 00 fe 00 0000', 'corrupt', /too far back/],
  ['0001 00 ff 01 000000', 'dictionary', /2 bytes from offset 1/],
  ['0001 00 61 fe 00', 'truncated', /inside a reference/],
])('names the fault of %s', (hex, code, message) => expectFault(lzss, fromHex(hex), code, message));
