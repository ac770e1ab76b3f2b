/** Tiny frames built by hand from RFC 8878, one for each edge case. */
import { describe, expect, it } from 'vitest';
import { concatBytes, littleEndian } from '../../../core/bytes.ts';
import { decodeInChunks, decodeWith } from '../../../testing/coders.ts';
import { fromHex, utf8 } from '../../../testing/data.ts';
import { descendants, expectSoundInspection } from '../../../testing/inspection.ts';
import { zstd } from '../descriptor.ts';
import { frameSize } from '../index.ts';

const MAGIC = fromHex('28 b5 2f fd');
/** No content size, no checksum, a window of 1 KiB. */
const PLAIN_HEADER = '00 00';
const block = (type, content, { isLast = true, size = content.length } = {}) =>
  concatBytes([littleEndian(Number(isLast) + type * 2 + size * 8, 3), content]);
const raw = (text, options?) => block(0, utf8(text), options);
const compressed = (hex, options?) => block(2, fromHex(hex), options);
const frame = (header, ...blocks) => concatBytes([MAGIC, fromHex(header), ...blocks]);
const skippable = fromHex('53 2a 4d 18 02 00 00 00 aa bb');
const text = async (bytes, options?) => new TextDecoder().decode(await decodeWith(zstd, bytes, options));

/** Raw literals "abc"; one sequence with RLE codes: 3 literals, offset code 2 plus extra bits 2, match of 6. */
const ABC_THRICE = '18 616263 01 54 03 02 03 06';
/** The Huffman example of §4.2.1 (weights 4 3 2 0 1, and 1 implied), one stream of the literals 0 1 4 5; no sequences. */
const HUFFMAN_EXAMPLE = '42 8001 84 43 20 10 01 0d 00';

/** A trained dictionary with two Huffman symbols, one-symbol FSE tables, and all repeat offsets at 2. */
const trained = (id, content) =>
  concatBytes([
    fromHex('37 a4 30 ec'),
    littleEndian(id, 4),
    fromHex('80 10 f003 f003 f003 02000000 02000000 02000000'),
    utf8(content),
  ]);
/** No literals; one sequence with RLE codes that copies 3 bytes from 3 back. */
const COPY_THREE = '00 01 54 00 02 00 06';

describe('frames that decode', () => {
  it.each([
    ['an empty last block', frame(PLAIN_HEADER, raw('')), ''],
    [
      'empty blocks between others',
      frame(PLAIN_HEADER, raw('a', { isLast: false }), raw('', { isLast: false }), raw('b')),
      'ab',
    ],
    ['an RLE block', frame(PLAIN_HEADER, block(1, utf8('z'), { size: 5 })), 'zzzzz'],
    ['a single segment', frame('20 02', raw('hi')), 'hi'],
    ['an 8-byte content size', frame('e0 0200000000000000', raw('hi')), 'hi'],
    ['a dictionary ID of 0', frame('01 00 00', raw('hi')), 'hi'],
    ['the checksum of no content', frame('24 00', raw(''), fromHex('99 e9 d8 51')), ''],
    ['an overlapping match', frame(PLAIN_HEADER, compressed(ABC_THRICE)), 'abcabcabc'],
    ['RLE literals', frame(PLAIN_HEADER, compressed('21 78 00')), 'xxxx'],
    ['no sequences, counted in two bytes', frame(PLAIN_HEADER, compressed('08 61 80 00')), 'a'],
    ['plain Huffman weights', frame(PLAIN_HEADER, compressed(HUFFMAN_EXAMPLE)), '\0\x01\x04\x05'],
    [
      'repeated tables',
      frame(PLAIN_HEADER, compressed(ABC_THRICE, { isLast: false }), compressed('18 78797a 01 fc 06')),
      'abcabcabcxyzxyzxyz',
    ],
    ['a 2 GiB window that is never filled', frame('00 a8', raw('hi')), 'hi'],
    ['only a skippable frame', skippable, ''],
    [
      'frames around a skippable one',
      concatBytes([frame(PLAIN_HEADER, raw('a')), skippable, frame(PLAIN_HEADER, raw('b'))]),
      'ab',
    ],
  ])('%s', async (_, bytes, expected) => {
    expect(await text(bytes)).toBe(expected);
    expect(await decodeInChunks(zstd, bytes, 1)).toEqual(utf8(expected));
    await expectSoundInspection(zstd, bytes);
  });
});

describe('frames that are refused', () => {
  it.each([
    ['no bytes', new Uint8Array(0), 'truncated', 0, /empty/],
    ['the reserved header bit', frame('08 00', raw('')), 'corrupt', 35, /reserved bit/],
    ['block type 3', frame(PLAIN_HEADER, block(3, [])), 'corrupt', 49, /Block_Type is 3/],
    [
      'a block larger than the window',
      frame(PLAIN_HEADER, block(1, [0], { size: 1025 })),
      'corrupt',
      51,
      /1025 is over the 1024/,
    ],
    ['less content than declared', frame('20 03', raw('hi')), 'corrupt', 40, /is 3, but the blocks hold 2/],
    [
      'a wrong checksum',
      frame('24 00', raw(''), fromHex('00 e9 d8 51')),
      'checksum',
      72,
      /0x51D8E900.*0x51D8E999/,
    ],
    ['a window over the limit', frame('00 b0', raw('')), 'limit', 43, /maxWindowSize/],
    ['a missing dictionary', frame('01 00 07', raw('')), 'dictionary', 48, /ID 7/],
    [
      'an offset before the start',
      frame(PLAIN_HEADER, compressed('18 616263 01 54 03 02 03 07')),
      'corrupt',
      144,
      /offset 4, but only 3/,
    ],
    [
      'more literals than there are',
      frame(PLAIN_HEADER, compressed('18 616263 01 54 04 02 03 06')),
      'corrupt',
      144,
      /takes 4 literals/,
    ],
    [
      'bits left in the sequence stream',
      frame(PLAIN_HEADER, compressed('18 616263 01 54 03 02 03 0c')),
      'corrupt',
      144,
      /1 bits left/,
    ],
    [
      'treeless literals with no table',
      frame(PLAIN_HEADER, compressed('43 8000 01 0d 00')),
      'corrupt',
      72,
      /there is none/,
    ],
    [
      'bytes after the last frame',
      concatBytes([frame(PLAIN_HEADER, raw('')), utf8('x')]),
      'corrupt',
      72,
      /after the last frame/,
    ],
  ])('%s', async (_, bytes, code, bitOffset, message) => {
    const error = { code, bitOffset, message: expect.stringMatching(message) };
    await expect(decodeWith(zstd, bytes)).rejects.toMatchObject(error);
    await expect(decodeInChunks(zstd, bytes, 1)).rejects.toMatchObject(error);
    const { inspector } = await expectSoundInspection(zstd, bytes, {}, { mayBeDamaged: true });
    expect(inspector.error).toMatchObject(error);
  });
});

describe('options', () => {
  it('passes over a wrong checksum when asked to', async () => {
    expect(await text(frame('24 02', raw('hi'), fromHex('00000000')), { checksum: false })).toBe('hi');
  });

  it('applies maxOutputSize and maxWindowSize exactly', async () => {
    const bytes = frame(PLAIN_HEADER, raw('hello'));
    expect(await text(bytes, { maxOutputSize: 5, maxWindowSize: 1024 })).toBe('hello');
    await expect(text(bytes, { maxOutputSize: 4 })).rejects.toMatchObject({ code: 'limit' });
    await expect(text(bytes, { maxWindowSize: 1023 })).rejects.toMatchObject({ code: 'limit' });
  });

  it('gives each frame the dictionary with its ID', async () => {
    const bytes = concatBytes([
      frame('01 00 02', compressed(COPY_THREE)),
      frame('01 00 01', compressed(COPY_THREE)),
    ]);
    expect(await text(bytes, { dictionary: [trained(1, 'one'), trained(2, 'two')] })).toBe('twoone');
  });

  it('notices when the array of a parsed dictionary is reused for another', async () => {
    const dictionary = trained(1, 'one');
    expect(await text(frame('01 00 01', compressed(COPY_THREE)), { dictionary })).toBe('one');
    dictionary.set(trained(2, 'two'));
    expect(await text(frame('01 00 02', compressed(COPY_THREE)), { dictionary })).toBe('two');
  });

  it('takes plain content as a dictionary', async () => {
    expect(await text(frame(PLAIN_HEADER, compressed(COPY_THREE)), { dictionary: utf8('raw') })).toBe('raw');
  });
});

describe('frameSize', () => {
  it('measures the next frame without decoding it', () => {
    const undecodable = frame('24 09', compressed('ff ff'), fromHex('00000000'));
    expect(frameSize(concatBytes([undecodable, skippable]))).toEqual({ compressedSize: 15, contentSize: 9 });
    expect(frameSize(frame(PLAIN_HEADER, block(1, [0], { size: 900 })))).toEqual({
      compressedSize: 10,
      contentSize: undefined,
    });
    expect(frameSize(skippable)).toEqual({ compressedSize: 10, contentSize: 0 });
    expect(() => frameSize(undecodable.subarray(0, 14))).toThrow(/ends inside the content checksum/);
  });
});

describe('tables in Inspect', () => {
  const tablesOf = async (bytes, blockIndex = 0) => [
    ...(await expectSoundInspection(zstd, bytes)).inspector.detail(blockIndex).tables.values(),
  ];

  it('shows the Huffman codes of §4.2.1.3', async () => {
    const [table] = await tablesOf(frame(PLAIN_HEADER, compressed(HUFFMAN_EXAMPLE)));
    const codes = Array.from(table.lengths, (length, symbol) =>
      length ? table.codes[symbol].toString(2).padStart(length, '0') : '',
    );
    expect([...table.weights]).toEqual([4, 3, 2, 0, 1, 1]);
    expect(codes).toEqual(['1', '01', '001', '', '0000', '0001']);
  });

  it('shows the predefined state tables of appendix A', async () => {
    // All three states start at 0: no literals, the second repeat offset, a match of 3.
    const bytes = frame(PLAIN_HEADER, raw('abcd', { isLast: false }), compressed('00 01 00 000002'));
    const firstStates = (await tablesOf(bytes, 1)).map((table) =>
      table.states.slice(0, 4).map(Object.values),
    );
    expect(await text(bytes)).toBe('abcdabc');
    expect(firstStates).toEqual([
      [
        [0, 4, 0],
        [0, 4, 16],
        [1, 5, 32],
        [3, 5, 0],
      ],
      [
        [0, 5, 0],
        [6, 4, 0],
        [9, 5, 0],
        [15, 5, 0],
      ],
      [
        [0, 6, 0],
        [1, 4, 0],
        [2, 5, 32],
        [3, 5, 0],
      ],
    ]);
  });

  it('links a repeated table to the bit that defined it', async () => {
    const bytes = frame(
      PLAIN_HEADER,
      compressed(ABC_THRICE, { isLast: false }),
      compressed('18 78797a 01 fc 06'),
    );
    expect((await tablesOf(bytes, 1)).map(({ mode, definedAtBit }) => [mode, definedAtBit])).toEqual([
      ['repeat', 120],
      ['repeat', 128],
      ['repeat', 136],
    ]);
  });

  it('links a literal and a match to their bits and their output', async () => {
    const { inspector } = await expectSoundInspection(zstd, frame(PLAIN_HEADER, compressed(ABC_THRICE)));
    const detail = inspector.detail(0);
    const sequence = [...descendants(inspector.root)].find((node) => node.kind === 'sequence');
    expect(sequence).toMatchObject({
      label: 'Sequence 0',
      value: '3 literals, copy 6 from 3 back',
      startBit: 144,
      endBit: 146,
    });
    expect(detail.outputOfPart(sequence.part)).toEqual({ start: 0, end: 9 });
    expect([detail.bitsAtOutput(1), detail.bitsAtOutput(5)]).toEqual([
      { start: 80, end: 104 },
      { start: 144, end: 146 },
    ]);
    expect([...detail.costsOfOutput({ start: 2, end: 4 })]).toEqual([8, Math.fround(2 / 6)]);
  });
});
