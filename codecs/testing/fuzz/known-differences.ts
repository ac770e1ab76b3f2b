/**
 * Where another decoder's verdict differs from ours, and ours stands. `between` names a set of seeds and an oracle.
 * `holds` is asked only if the bytes agree as far as both go. It is given both reasons for refusing, of which one is
 * empty, and must match that one cause and no other. Where it can, it looks at the file too, and not only at our word.
 */
import { gunzipSync } from 'node:zlib';
import { BLOCK_RAW, BLOCK_RLE } from '../../formats/zstd/constants.ts';
import { BLOCK_HEADER_BYTES, parseBlockHeader } from '../../formats/zstd/decoder/block-header.ts';
import { parseDictionary } from '../../formats/zstd/dictionary.ts';

const weSay = (pattern, isBorneOut?) => (difference) =>
  pattern.test(difference.ours) && (!isBorneOut || isBorneOut(difference));

const areZeros = (bytes, start, count) =>
  start + count <= bytes.length && bytes.subarray(start, start + count).every((byte) => byte === 0);

const blockAt = (bytes, start) => parseBlockHeader(bytes.subarray(start), start * 8);

function lastBlockFrom(bytes, start) {
  while (start + BLOCK_HEADER_BYTES <= bytes.length) {
    const block = blockAt(bytes, start);
    if (block.isLast) return block;
    start += BLOCK_HEADER_BYTES + block.storedBytes;
  }
}

/** Where the bytes that we passed over begin, or NaN. */
const trailingByte = ({ notices }) => notices.find(({ kind }) => kind === 'trailing-bytes')?.startBit / 8;

/** A second opinion on a gzip file. */
function askNode(bytes) {
  try {
    return { output: gunzipSync(bytes) };
  } catch (error) {
    return { reason: error.message };
  }
}

function nodeAgreesBeforeTrailingBytes(difference) {
  const { bytes, ourOutput } = difference;
  const end = trailingByte(difference);
  return end > 0 && askNode(bytes.subarray(0, end)).output?.equals(ourOutput);
}

const textOf = (bytes) => Buffer.from(bytes).toString('latin1');

/** The widest states of the three sequence tables together. */
const MOST_STATE_BITS = 9 + 9 + 8;
const CONTENT_SIZE_WIDTHS = [1, 2, 4, 8];
/** The magic, a descriptor, and a window exponent of 21. */
const FRAME_OF_2_GIB = /\x28\xb5\x2f\xfd.\xa8/s;
const LZOP_MAGIC = '\x89LZO\0\r\n\x1a\n';
const CUT_LZOP_MAGICS = Array.from(LZOP_MAGIC.slice(1), (_, index) => LZOP_MAGIC.slice(0, index + 1));
const LEGACY_CHECKS = [
  /^The sequence bitstream (has \d+ bits? left|runs out of bits)/,
  /^Frame_Content_Size is \d+, but/,
  /^A long length runs past the end of the dumps/,
  /^The RLE [a-z ]+ code is \d+, but the last allowed/,
  /^The block has no sequences, so it must end here/,
];

export const KNOWN_DIFFERENCES = [
  {
    name: 'an empty file',
    why: 'Each of these formats starts with a magic number. No input at all is more likely a failed download.',
    between: ['zstd/libzstd', 'lz4/lz4', 'compress-z/compress'],
    holds: ({ bytes, theirs }) => bytes.length === 0 && !theirs,
  },
  {
    name: 'reserved bits in the sequence modes',
    why: 'RFC 8878 §3.1.1.3.2.1 requires zeros. zstd 1.5.4 does not look, and later libzstd refuses them too.',
    between: ['zstd/zstd'],
    holds: weSay(
      /^The reserved bits of Symbol_Compression_Modes/,
      ({ bytes, faultByte }) => bytes[faultByte] % 4 > 0,
    ),
  },
  {
    name: 'a compressed block of no bytes',
    why: 'It lacks both sections of RFC 8878 §3.1.1.3. The tool passes over it, or in a legacy frame takes it for the end.',
    between: ['zstd/zstd', 'zstd-legacy/zstd'],
    holds: weSay(/^The literals section header runs past the end of the block/, ({ bytes, faultByte }) =>
      areZeros(bytes, faultByte - 2, 2),
    ),
  },
  {
    name: 'a run longer than the window',
    why: 'RFC 8878 §3.1.1.2.4 limits every block. libzstd checks raw and RLE blocks only when it streams.',
    between: ['zstd/libzstd', 'zstd/zstd'],
    holds: weSay(/^Block_Size \d+ is over the/, ({ bytes, faultByte }) =>
      [BLOCK_RAW, BLOCK_RLE].includes(blockAt(bytes, faultByte).type),
    ),
  },
  {
    name: 'a wrong size before an empty last block',
    why: 'Frame_Content_Size must be right. zstd 1.5.4 compares it only after a last block that has content.',
    between: ['zstd/zstd'],
    holds: weSay(/^Frame_Content_Size is \d+, but the blocks hold \d+ bytes/, ({ bytes, faultByte }) =>
      CONTENT_SIZE_WIDTHS.some((width) => lastBlockFrom(bytes, faultByte + width)?.size === 0),
    ),
  },
  {
    name: 'a sequence bitstream that does not come out even',
    why: 'RFC 8878 §3.1.1.3.2.1.2 requires it to be used up exactly. zstd 1.5.4 reads three states too many, and lets it be overrun. Later libzstd is exact.',
    between: ['zstd/zstd'],
    holds: ({ ours }) =>
      /^The sequence bitstream runs out of bits/.test(ours) ||
      Number(/^The sequence bitstream has (\d+) bits? left/.exec(ours)?.[1]) <= MOST_STATE_BITS,
  },
  {
    name: "a match in a dictionary's tables",
    why: "RFC 8878 §5 makes only a dictionary's content history. The tool lets a match reach the tables before it.",
    between: ['zstd/zstd'],
    holds: ({ ours, options: { dictionary } }) => {
      const [, offset, reach] = /^Sequence \d+ has offset (\d+), but only (\d+)/.exec(ours) ?? [];
      if (!offset || !dictionary) return false;
      return offset - reach <= dictionary.length - parseDictionary(dictionary, 'auto').content.length;
    },
  },
  {
    name: 'a window of 2 GiB in WebAssembly',
    why: 'This libzstd is a 32-bit build, whose limit is lower than that of the tool.',
    between: ['zstd/libzstd'],
    holds: ({ bytes, theirs }) => theirs.endsWith('error code is 16') && FRAME_OF_2_GIB.test(textOf(bytes)),
  },
  {
    name: 'damage that the legacy decoders do not look for',
    why: 'No encoder wrote such a frame, and most have no checksum, so these checks are all that shows the damage.',
    between: ['zstd-legacy/zstd'],
    holds: ({ ours }) => LEGACY_CHECKS.some((pattern) => pattern.test(ours)),
  },
  {
    name: 'a legacy frame that ends in an empty block',
    why: 'Only the end marker ends a frame. The legacy decoders take any block of no bytes for it.',
    between: ['zstd-legacy/zstd'],
    holds: weSay(/^The input ends inside a block header or the end marker/, ({ bytes }) =>
      areZeros(bytes, bytes.length - 2, 2),
    ),
  },
  {
    name: 'a v0.7 dictionary that the tool cannot load',
    why: 'It has the magic of a current dictionary, so the tool reads it by the current rules before it sees any frame.',
    between: ['zstd-legacy/zstd'],
    holds: ({ theirs, options }) => options.dictionary?.[0] === 0x37 && /error 11 : Allocation/.test(theirs),
  },
  {
    name: 'a cut skippable frame',
    why: 'The frame states its size. The lz4 tool seeks past the end of the file without noticing.',
    between: ['lz4/lz4'],
    holds: weSay(/^The input ends inside a skippable frame/),
  },
  {
    name: 'an LZ4 offset of 0',
    why: 'The block format calls it invalid. liblz4 does not check, and writes zeros.',
    between: ['lz4/lz4', 'lz4-block/lz4'],
    holds: weSay(/^A match offset is 0,/, ({ bytes, faultByte }) => areZeros(bytes, faultByte, 2)),
  },
  {
    name: 'bytes after a gzip member',
    why: 'Like the gzip tool, we pass over them with a notice. Node takes all but a zero for another member.',
    between: ['gzip/node'],
    holds: (difference) =>
      /incorrect header check|unexpected end of file/.test(difference.theirs) &&
      nodeAgreesBeforeTrailingBytes(difference),
  },
  {
    name: 'one byte after a gzip member',
    why: 'The tool passes over two or more with a warning, but meets the end while it reads a magic. We treat one like two.',
    between: ['gzip/gzip'],
    holds: (difference) =>
      /unexpected end of file/.test(difference.theirs) &&
      trailingByte(difference) === difference.bytes.length - 1 &&
      nodeAgreesBeforeTrailingBytes(difference),
  },
  {
    name: 'a distance beyond the start of a gzip member',
    why: 'RFC 1951 §3.2.3 forbids it, and zlib refuses it. The gzip tool copies whatever its window holds.',
    between: ['gzip/gzip'],
    holds: weSay(
      /^A match has a distance of \d+, but the history holds/,
      ({ bytes }) => askNode(bytes).reason === 'invalid distance too far back',
    ),
  },
  {
    name: 'a cut magic after an lzop member',
    why: 'It shows that a further member was lost. The tool takes it for stray bytes.',
    between: ['lzop/lzop'],
    holds: weSay(/^The input ends inside the magic number/, ({ bytes }) =>
      CUT_LZOP_MAGICS.some((start) => textOf(bytes).endsWith(`\0\0\0\0${start}`)),
    ),
  },
  {
    name: 'a damaged magic after an lzop member',
    why: 'Like the tool, we pass over stray bytes with a notice. It fails on those that have the letters of its magic.',
    between: ['lzop/lzop'],
    holds: (difference) =>
      /header corrupted \(/.test(difference.theirs) &&
      trailingByte(difference) > 0 &&
      textOf(difference.bytes).startsWith('LZO', trailingByte(difference) + 1),
  },
  {
    name: 'bytes after a Brotli stream',
    why: 'Like the brotli tool, we refuse them. Node ignores them.',
    between: ['brotli/node'],
    holds: weSay(
      /^More bytes follow the end of the Brotli stream/,
      ({ ourOutput, theirOutput }) => ourOutput.length === theirOutput.length,
    ),
  },
  {
    name: 'a widest code under 9 bits',
    why: 'Codes start at 9 bits, so no such file can be written. compress checks only the upper limit.',
    between: ['compress-z/compress'],
    holds: weSay(/^The widest code is given as [0-8] bits/, ({ bytes }) => bytes[2] % 32 < 9),
  },
];
