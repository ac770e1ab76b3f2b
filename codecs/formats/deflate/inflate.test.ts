import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crc32 } from '../../checksums/crc32.ts';
import { concatBytes } from '../../core/bytes.ts';
import { CodecError } from '../../core/errors.ts';
import { seededRandom } from '../../core/random.ts';
import { decodeInChunks, decodeWith, expectSameBytes } from '../../testing/coders.ts';
import { anyData, mixed, noise, utf8, wordy } from '../../testing/data.ts';
import { descendants, expectSoundInspection, inspectWith } from '../../testing/inspection.ts';
import { CODE_LENGTH_ORDER } from './alphabets.ts';
import { deflate } from './descriptor.ts';
import { packBits } from './testing/bits.ts';
import { inflateRaw } from './testing/inflate.ts';

const FIXED = [
  [1, 1],
  [1, 2],
];
const LETTER_A = '10010001';
const LENGTH_3 = '0000001';
const END = '0000000';
const code = (value, bitCount) => value.toString(2).padStart(bitCount, '0');

/** A final dynamic block's header, in which each code length is written as its own four bits. */
function dynamicHeader(literalLengths, distanceLengths) {
  const literals = Array.from({ length: 286 }, (_, symbol) => literalLengths[symbol] ?? 0);
  return [
    [1, 1],
    [2, 2],
    [29, 5],
    [distanceLengths.length - 1, 5],
    [15, 4],
    ...CODE_LENGTH_ORDER.map((symbol) => [symbol < 16 ? 4 : 0, 3]),
    ...[...literals, ...distanceLengths].map((length) => code(length, 4)),
  ];
}

describe('inflate', () => {
  it('decodes what zlib writes with any level, strategy and block size, however it is chunked', async () => {
    const options = fc.record({
      level: fc.nat(9),
      strategy: fc.nat(4),
      memLevel: fc.integer({ min: 1, max: 9 }),
    });
    const property = fc.asyncProperty(
      anyData(400_000),
      options,
      fc.nat(5000),
      async (data, chosen, chunkBytes) => {
        const packed = deflateRawSync(data, chosen);
        expectSameBytes(await decodeWith(deflate, packed), data);
        expectSameBytes(
          await decodeInChunks(deflate, packed, packed.length < 500 ? 1 : 50 + chunkBytes),
          data,
        );
      },
    );
    await fc.assert(property, { seed: 1951, numRuns: 60 });
  });

  it('agrees with zlib on which damaged streams are valid, and on what they hold', async () => {
    const random = seededRandom(7);
    const samples = [
      deflateRawSync(wordy(900)),
      deflateRawSync(mixed(3000), { strategy: constants.Z_FIXED }),
    ];
    const outcomes = new Set();
    for (let run = 0; run < 2000; run++) {
      const damaged = Uint8Array.from(samples[run % 2]);
      damaged[Math.floor(random() ** 2 * damaged.length)] ^= 1 << (random() * 8);
      let expected;
      try {
        expected = inflateRawSync(damaged);
      } catch {
        expect(() => inflateRaw(damaged)).toThrow(CodecError);
      }
      if (expected) expectSameBytes(inflateRaw(damaged).output, expected);
      if (run % 25 === 0) await expectSoundInspection(deflate, damaged, {}, { mayBeDamaged: true });
      outcomes.add(Boolean(expected));
    }
    expect(outcomes.size).toBe(2);
  });

  it('repeats every short distance', () => {
    for (let distance = 1; distance <= 34; distance++) {
      const period = noise(distance, distance);
      const data = concatBytes([new Uint8Array(700).map((_, index) => period[index % distance]), noise(99)]);
      expectSameBytes(inflateRaw(deflateRawSync(data)).output, data);
    }
  });

  it('decodes 15-bit codes with the most extra bits, at a distance of 32768', async () => {
    const ladder = Array.from({ length: 15 }, (_, index) => index + 1);
    const literals = { ...ladder.slice(0, 14), 256: 15, 284: 15 };
    const distances = [...ladder, ...Array(14).fill(0), 15];
    const longest = '1'.repeat(15);
    const matches = Array(20)
      .fill([longest, [31, 5], longest, [8191, 13]])
      .flat();
    const packed = packBits(...dynamicHeader(literals, distances), ...matches, `${'1'.repeat(14)}0`);
    const dictionary = noise(32768);
    const { output } = await expectSoundInspection(deflate, packed, { dictionary });
    expectSameBytes(output, dictionary.subarray(0, 20 * 258));
  });

  it('accepts a lone one-bit distance code, and none at all', () => {
    const literals = { 97: 1, 256: 2, 257: 2 };
    expect(inflateRaw(packBits(...dynamicHeader(literals, [1]), '0', '11', '0', '10')).output).toEqual(
      utf8('aaaa'),
    );
    expect(inflateRaw(packBits(...dynamicHeader(literals, [0]), '0', '10')).output).toEqual(utf8('a'));
  });

  const repeatHeader = [
    [1, 1],
    [2, 2],
    [0, 5],
    [0, 5],
    [0, 4],
    [1, 3],
    [0, 3],
    [1, 3],
    [0, 3],
  ];
  it.each([
    [
      'BTYPE is 3',
      [
        [1, 1],
        [3, 2],
      ],
      1,
    ],
    [
      'NLEN is 0x0000, but must be 0xFFFE',
      [
        [1, 8],
        [1, 16],
        [0, 16],
      ],
      24,
    ],
    [
      'HLIT declares 287 codes',
      [
        [1, 1],
        [2, 2],
        [30, 5],
      ],
      3,
    ],
    [
      'HDIST declares 31 codes',
      [
        [1, 1],
        [2, 2],
        [0, 5],
        [30, 5],
      ],
      8,
    ],
    [
      'code-length code is incomplete',
      [
        [1, 1],
        [2, 2],
        [0, 14],
        [1, 12],
      ],
      17,
    ],
    ['first code length is a repeat', [...repeatHeader, '0', [0, 2]], 29],
    ['run of 138 code lengths is longer than the 120', [...repeatHeader, '1', [127, 7], '1', [127, 7]], 37],
    ['no code for the end of the block', dynamicHeader({ 0: 1, 1: 1 }, [0]), 74],
    ['literal/length code is over-subscribed', dynamicHeader({ 0: 1, 1: 1, 256: 1 }, [0]), 74],
    ['distance code is incomplete', dynamicHeader({ 0: 1, 256: 1 }, [2]), 74],
    ["none of the block's distance codes", [...dynamicHeader({ 256: 1, 257: 1 }, [0]), '1', '0'], 1223],
    ['literal/length symbol 286 is reserved', [...FIXED, LETTER_A, '11000110'], 11],
    ['distance symbol 30 is reserved', [...FIXED, LETTER_A, LENGTH_3, '11110', END], 18],
    ['distance of 2, but the history holds only 1 byte', [...FIXED, LETTER_A, LENGTH_3, '00001', END], 18],
  ])('names the fault and its bit: %s', async (message, fields, bitOffset) => {
    // With bytes after it, the fault is met by the quick loop first.
    for (const packed of [packBits(...fields), concatBytes([packBits(...fields), new Uint8Array(64)])]) {
      const { inspector } = await expectSoundInspection(deflate, packed, {}, { mayBeDamaged: true });
      expect(inspector.error).toMatchObject({
        code: 'corrupt',
        bitOffset,
        message: expect.stringContaining(message),
      });
    }
  });

  it('gives all that came before a cut', async () => {
    const packed = deflateRawSync(wordy(400));
    for (let length = 0; length < packed.length; length++) {
      const cut = packed.subarray(0, length);
      const { inspector, output } = await expectSoundInspection(deflate, cut, {}, { mayBeDamaged: true });
      expect(inspector.error).toMatchObject({ code: 'truncated', bitOffset: length * 8 });
      expectSameBytes(output, inflateRawSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }));
    }
  });

  it('stops a bomb at maxOutputSize', async () => {
    const bomb = deflateRawSync(new Uint8Array(5_000_000));
    await expect(decodeWith(deflate, bomb, { maxOutputSize: 1000 })).rejects.toMatchObject({ code: 'limit' });
  });

  it('tells where an embedded stream ends', () => {
    const data = wordy(5000);
    const packed = deflateRawSync(data);
    expect(inflateRaw(concatBytes([packed, utf8('PK')]))).toMatchObject({
      inputBytes: packed.length,
      crc32: crc32(data),
    });
  });
});

describe('deflate in Inspect', () => {
  it('shows three Huffman tables, whose codes are the bits in the file', async () => {
    const packed = deflateRawSync(wordy(3000));
    const { inspector } = await expectSoundInspection(deflate, packed);
    const tables = [];
    const fields = [];
    const listen = (type, startBit, endBit, ...rest) =>
      fields.push({ startBit, endBit, entry: rest.at(-1), type });
    const ignore = () => {};
    inspector.outline.blocks[0].record({
      open: ignore,
      close: ignore,
      openSequence: ignore,
      closeSequence: ignore,
      table: (table) => tables.push(table) * 1000,
      field: (type, startBit, endBit, _value, entry) => listen(type, startBit, endBit, entry),
      literals: listen,
    });
    expect(tables.map(({ title }) => title)).toEqual(['Code lengths', 'Literals and lengths', 'Distances']);
    const coded = fields.filter(({ entry, type }) => entry && type.kind !== 'code-length-code-length');
    expect(coded.length).toBeGreaterThan(1000);
    const fileBits = Array.from(packed, (byte) => [...code(byte, 8)].reverse().join('')).join('');
    for (const { startBit, endBit, entry } of coded) {
      const { codes, lengths } = tables[Math.floor(entry / 1000) - 1];
      expect(fileBits.slice(startBit, endBit)).toBe(code(codes[entry % 1000], lengths[entry % 1000]));
    }
  });

  it('lists a match after its literals', async () => {
    const { inspector } = await expectSoundInspection(
      deflate,
      packBits(...FIXED, LETTER_A, LENGTH_3, '00000', END),
    );
    expect([...inspector.sequences()]).toMatchObject([{ literalLength: 1, matchLength: 3, offset: 1 }]);
    expect([...descendants(inspector.root)].map(({ kind }) => kind)).toEqual([
      'stream',
      'block',
      'bfinal',
      'btype',
      'sequence',
      'literal',
      'length-code',
      'distance-code',
      'end-of-block',
      'padding',
    ]);
  });

  it('cuts an endless block into stretches', async () => {
    const header = packBits(...dynamicHeader({ 97: 1, 256: 1 }, [0]));
    const packed = concatBytes([header, new Uint8Array(70_000), [1]]);
    const { inspector, output } = await inspectWith(deflate, packed);
    expect(inspector.outline.blocks.map(({ info }) => info.label)).toEqual([
      'Long block, stretch 1 of 2',
      'Long block, stretch 2 of 2',
    ]);
    expect(inspector.outline.outputBytes).toBe(output.length);
  });
});
