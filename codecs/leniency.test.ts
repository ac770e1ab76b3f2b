/** Files that we decode though a specification or a tool is against them: each gets one notice, on the right field. */
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { adler32 } from './checksums/adler32.ts';
import { concatBytes, littleEndian } from './core/bytes.ts';
import { registry } from './registry.ts';
import { decodeInChunks, decodeWith, encodeWith, expectSameBytes } from './testing/coders.ts';
import { fromHex, mixed, noise, utf8, wordy } from './testing/data.ts';
import { descendants, expectSoundInspection } from './testing/inspection.ts';
import { lacksTool, runTool } from './testing/tools.ts';

/** Decodes whole, in chunks and in Inspect, which must agree. Returns the output, and each notice with its field's label. */
async function read(id, bytes, options = {}) {
  const format = registry.get(id);
  const [whole, chunked] = [[], []];
  const into = (list) => ({
    ...options,
    onNotice: (_, notice) => notice.kind === 'lenient' && list.push(notice),
  });
  const output = await decodeWith(format, bytes, into(whole));
  await decodeInChunks(format, bytes, bytes.length < 5000 ? 1 : 999, into(chunked));
  expect(chunked).toEqual(whole);
  if (whole.length === 0) return { output, marks: [] };
  const { inspector } = await expectSoundInspection(format, bytes, options);
  expect(inspector.notices.filter(({ kind }) => kind === 'lenient')).toEqual(whole);
  const nodes = [...descendants(inspector.root)];
  const labelAt = (bit) => nodes.findLast(({ startBit, endBit }) => startBit <= bit && bit < endBit).label;
  return { output, marks: whole.map(({ message, fieldBit }) => `${labelAt(fieldBit)}: ${message}`) };
}

const only = (pattern) => [expect.stringMatching(pattern)];

describe('a zstd offset and the window', () => {
  const WINDOW_BYTES = 1024;
  const block = (type, content, isLast = false) =>
    concatBytes([littleEndian(Number(isLast) + type * 2 + content.length * 8, 3), content]);
  /** No literals, and one match of 3 bytes. With RLE tables, the bitstream is just the offset plus 3. */
  const match = (offset, isLast = true) =>
    block(
      2,
      concatBytes([[0, 1, 0x54, 0, Math.floor(Math.log2(offset + 3)), 0], littleEndian(offset + 3, 2)]),
      isLast,
    );
  const frame = (history, ...matches) =>
    concatBytes([
      fromHex('28b52ffd 00 00'),
      block(0, history.subarray(0, 1000)),
      block(0, history.subarray(1000)),
      ...matches,
    ]);
  const history = noise(2000);

  it('may be equal', async () => {
    expect((await read('zstd', frame(history, match(WINDOW_BYTES)))).marks).toEqual([]);
  });

  it('gives one notice for each frame that passes it', async () => {
    const far = frame(history, match(WINDOW_BYTES + 1, false), match(1900));
    const { output, marks } = await read('zstd', far);
    expectSameBytes(output, concatBytes([history, history.subarray(975, 978), history.subarray(103, 106)]));
    expect(marks).toEqual(only(/^Offset.*window of 1 KiB.*§3\.1\.1\.4/));
    expect((await read('zstd', concatBytes([far, frame(history, match(500)), far]))).marks).toHaveLength(2);
  });

  it('lets a match reach the dictionary until the output has outgrown the window', async () => {
    const options = { dictionary: noise(3000, 2) };
    const after = (byteCount) => read('zstd', frame(history.subarray(0, byteCount), match(3500)), options);
    expect((await after(WINDOW_BYTES)).marks).toEqual([]);
    expect((await after(WINDOW_BYTES + 1)).marks).toHaveLength(1);
  });

  it('finds a repeat of an offset that was lawful when it was new', async () => {
    // One literal, then the latest offset again.
    const repeat = block(2, fromHex('08 61 01 54 01 00 00 01'), true);
    const bytes = frame(history.subarray(0, WINDOW_BYTES), match(3500, false), repeat);
    expect((await read('zstd', bytes, { dictionary: noise(3000, 2) })).marks).toHaveLength(1);
  });

  const data = concatBytes([wordy(40_000), mixed(40_000), wordy(40_000)]);
  const dictionary = wordy(9000);

  it.each([-3, 1, 3, 6, 13, 19])('is kept by our encoder at level %i', async (level) => {
    for (const options of [{}, { dictionary }, { longDistance: true }]) {
      const packed = await encodeWith(registry.get('zstd'), data, { ...options, level, windowLog: 11 });
      expect((await read('zstd', packed, options)).marks).toEqual([]);
    }
  });

  it.skipIf(lacksTool('zstd')).each(['-1', '-7', '-19'])('is kept by zstd %s', async (level) => {
    const packed = runTool('zstd', [level, '--zstd=wlog=11', '-D', 'words'], data, { words: dictionary });
    expect((await read('zstd', packed, { dictionary })).marks).toEqual([]);
  });
});

describe('the end of an LZ4 block', () => {
  /** Enough sequences come first for the kernel's quick loop to run. */
  const blockEndingIn = (matchLength, literalCount) =>
    concatBytes([
      fromHex('1e 61 0100'.repeat(30)),
      [0x10 + matchLength - 4, 0x62, 1, 0, literalCount << 4],
      noise(literalCount),
    ]);

  it.each([
    [7, 5, 0],
    [4, 8, 0],
    [6, 5, 1],
    [4, 7, 1],
    [18, 4, 1],
    [18, 0, 1],
  ])('after a match of %i and %i literals has %i notices', async (matchLength, literalCount, noticeCount) => {
    const { marks } = await read('lz4-block', blockEndingIn(matchLength, literalCount));
    expect(marks).toEqual(noticeCount ? only(/^Token: literal length.*too near the end/) : []);
  });

  it('may come after few literals if there is no match', async () => {
    expect((await read('lz4-block', fromHex('20 6162'))).marks).toEqual([]);
  });

  it('is named once for a frame of many blocks', async () => {
    const block = blockEndingIn(18, 0);
    const sized = concatBytes([littleEndian(block.length, 4), block]);
    const { marks } = await read(
      'lz4',
      concatBytes([fromHex('04224d18 6040 82'), sized, sized, fromHex('00000000')]),
    );
    expect(marks).toHaveLength(1);
  });
});

describe('a zlib distance and the declared window', () => {
  const withWindowOf512 = (data) => concatBytes([[0x18, 0x19], deflateSync(data).subarray(2)]);
  const repeatedAt = (distance) =>
    concatBytes([noise(distance), noise(distance), noise(distance), noise(300, 2)]);

  it('may be equal', async () => {
    expect((await read('zlib', withWindowOf512(repeatedAt(512)))).marks).toEqual([]);
  });

  it('gives one notice if it is passed', async () => {
    const { output, marks } = await read('zlib', withWindowOf512(repeatedAt(513)));
    expectSameBytes(output, repeatedAt(513));
    expect(marks).toEqual(only(/^Distance.*window of 512 bytes.*CINFO/));
  });
});

const bigEndian = (value) => littleEndian(value, 4).reverse();

/** A member of one stored block, with no checksum of the content unless the flags ask for its Adler-32. */
function lzop({ level = 9, flags = 0, content = utf8('abc'), stored = content }) {
  const filter = flags & 0x800 ? bigEndian(1) : [];
  const header = concatBytes([
    fromHex('1040 20a0 0950 03'),
    [level],
    bigEndian(flags),
    filter,
    new Uint8Array(13),
  ]);
  const [size, checksum] = [bigEndian(content.length), flags & 1 ? bigEndian(adler32(content)) : []];
  const magic = fromHex('894c5a4f000d0a1a0a');
  return concatBytes([magic, header, bigEndian(adler32(header)), size, size, checksum, stored, bigEndian(0)]);
}

const lzipVersion0 = async () =>
  (await encodeWith(registry.get('lzip'), utf8('abc'))).with(4, 0).subarray(0, -8);
const emptyDcz = async (frame) =>
  concatBytes([(await encodeWith(registry.get('dcz'), utf8('a'))).subarray(0, 40), frame]);

/** The format, the file, what must be marked and said, and the tool that refuses it if one is sure to. */
const CASES = [
  ['zstd', fromHex('28b52ffd 2003 2d0000 18616263 00'), /^Block.size.*larger than the frame's window/i],
  ['zstd', fromHex('28b52ffd 0000 3d0000 12c000 80 c0 02 00'), /12 bits deep/],
  ['zstd', fromHex('28b52ffd 0000 3d0000 12c000 80 20 02 00'), /Huffman weight 1/, 'zstd'],
  [
    'zstd',
    fromHex('28b52ffd 0000 850000 460003 8010 010001000100 02020202 00'),
    /fewer than 6 literals/,
    'zstd',
  ],
  ['zstd', fromHex('28b52ffd 0000 350000 18616263 8000'), /^Number.of.sequences.*two bytes/i],
  ['zstd', fromHex('28b52ffd 00b0 010000'), /^(Window )?exponent.*over 2 GiB/i, 'zstd'],
  ['zstd', fromHex('22b52ffd c00000'), /^Magic.*v0\.2/],
  ['zstd', fromHex('26b52ffd 09 80052c 7a c00000'), /^Block.type.*RLE/i, 'zstd'],
  ['zstd', fromHex('27b52ffd 0090 c00000'), /^(Window )?exponent.*256 MiB/i, 'zstd'],
  ['dcz', () => emptyDcz(fromHex('28b52ffd 0069 010000')), /RFC 9842/],
  ['lzip', lzipVersion0, /^Version.*version 0/i, 'lzip'],
  ['lzop', lzop({ level: 10 }), /^Level.*over 9/i, 'lzop'],
  ['lzop', lzop({ flags: 2 }), /^Flags.*without the same one/i, 'lzop'],
  ['lzop', lzop({ flags: 0x803, stored: [97, 1, 1] }), /has a filter/, 'lzop'],
  ['lzop', lzop({ content: noise(256 * 1024 + 1) }), /^Decoded.*256 KiB/i, 'lzop'],
].map(([id, file, pattern, tool]) => ({
  id,
  pattern,
  tool,
  make: typeof file === 'function' ? file : () => file,
}));

describe.each(CASES)('$id, $pattern', ({ id, make, pattern, tool }) => {
  it('is decoded with a notice', async () => {
    const { marks } = await read(id, await make(), { maxWindowSize: Infinity });
    expect(marks).toContainEqual(expect.stringMatching(pattern));
  });

  if (!tool) return;
  it.skipIf(lacksTool(tool))(`is refused by ${tool}`, async () => {
    const file = await make();
    expect(() => runTool(tool, ['-dc', ...(tool === 'zstd' ? ['--long=31'] : [])], file)).toThrow();
  });
});
