/**
 * Where another decoder's verdict differs from ours, and ours stands. `between` names a set of seeds and an oracle.
 * `holds` is given both reasons for refusing, of which one is empty, and must match that one cause and no other.
 */
import { parseDictionary } from '../../formats/zstd/dictionary.ts';

const weAloneSay =
  (pattern) =>
  ({ ours, theirs, isSame }) =>
    !theirs && isSame && pattern.test(ours);

const EMPTY_LAST_BLOCK = Buffer.from([1, 0, 0]);
const LEGACY_CHECKS = [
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
    holds: weAloneSay(/^The reserved bits of Symbol_Compression_Modes/),
  },
  {
    name: 'a compressed block of no bytes',
    why: 'It lacks both sections of RFC 8878 §3.1.1.3. The tool passes over it, or in a legacy frame takes it for the end.',
    between: ['zstd/zstd', 'zstd-legacy/zstd'],
    holds: (difference) => {
      const { bytes, faultByte } = difference;
      const isEmpty = bytes[faultByte - 2] === 0 && bytes[faultByte - 1] === 0;
      return isEmpty && weAloneSay(/^The literals section header runs past the end of the block/)(difference);
    },
  },
  {
    name: 'a run longer than the window',
    why: 'RFC 8878 §3.1.1.2.4 limits every block. libzstd checks raw and RLE blocks only when it streams.',
    between: ['zstd/libzstd', 'zstd/zstd'],
    holds: weAloneSay(/^Block_Size \d+ is over the/),
  },
  {
    name: 'a wrong size before an empty last block',
    why: 'Frame_Content_Size must be right. zstd 1.5.4 compares it only after a last block that has content.',
    between: ['zstd/zstd'],
    holds: (difference) =>
      Buffer.from(difference.bytes).includes(EMPTY_LAST_BLOCK, difference.faultByte) &&
      weAloneSay(/^Frame_Content_Size is \d+, but the blocks hold \d+ bytes/)(difference),
  },
  {
    name: 'a sequence bitstream that does not come out even',
    why: 'RFC 8878 §3.1.1.3.2.1.2 requires it to be used up exactly. zstd 1.5.4 and the legacy decoders let it be overrun.',
    between: ['zstd/zstd', 'zstd-legacy/zstd'],
    holds: weAloneSay(/^The sequence bitstream (has \d+ bits? left|runs out of bits)/),
  },
  {
    name: "a match in a dictionary's tables",
    why: "RFC 8878 §5 makes only a dictionary's content history. The tool lets a match reach the tables before it.",
    between: ['zstd/zstd'],
    holds: ({ ours, theirs, options: { dictionary } }) => {
      const [, offset, reach] = /^Sequence \d+ has offset (\d+), but only (\d+)/.exec(ours) ?? [];
      if (theirs || !offset || !dictionary) return false;
      return offset - reach <= dictionary.length - parseDictionary(dictionary, 'auto').content.length;
    },
  },
  {
    name: 'a window of 2 GiB in WebAssembly',
    why: 'This libzstd is a 32-bit build, whose limit is lower than that of the tool.',
    between: ['zstd/libzstd'],
    holds: ({ ours, theirs }) => !ours && theirs.endsWith('error code is 16'),
  },
  {
    name: 'damage that the legacy decoders do not look for',
    why: 'No encoder wrote such a frame, and most have no checksum, so these checks are all that shows the damage.',
    between: ['zstd-legacy/zstd'],
    holds: (difference) => LEGACY_CHECKS.some((pattern) => weAloneSay(pattern)(difference)),
  },
  {
    name: 'a legacy frame that ends in an empty block',
    why: 'Only the end marker ends a frame. The legacy decoders take any block of no bytes for it.',
    between: ['zstd-legacy/zstd'],
    holds: (difference) =>
      Buffer.from(difference.bytes.subarray(-2)).equals(Buffer.alloc(2)) &&
      weAloneSay(/^The input ends inside a block header or the end marker/)(difference),
  },
  {
    name: 'a v0.7 dictionary that the tool cannot load',
    why: 'It has the magic of a current dictionary, so the tool reads it by the current rules before it sees any frame.',
    between: ['zstd-legacy/zstd'],
    holds: ({ ours, theirs, options }) =>
      !ours && options.dictionary?.[0] === 0x37 && /error 11 : Allocation/.test(theirs),
  },
  {
    name: 'a cut skippable frame',
    why: 'The frame states its size. The lz4 tool seeks past the end of the file without noticing.',
    between: ['lz4/lz4'],
    holds: weAloneSay(/^The input ends inside a skippable frame/),
  },
  {
    name: 'an LZ4 offset of 0',
    why: 'The block format calls it invalid. liblz4 does not check, and writes zeros.',
    between: ['lz4/lz4', 'lz4-block/lz4'],
    holds: weAloneSay(/^A match offset is 0,/),
  },
  {
    name: 'bytes after a gzip member',
    why: 'Like the gzip tool, we pass over them with a notice. Node takes all but a zero for another member.',
    between: ['gzip/node'],
    holds: ({ ours, theirs, notices }) =>
      !ours &&
      /incorrect header check|unexpected end of file/.test(theirs) &&
      /^trailing-bytes/m.test(notices),
  },
  {
    name: 'a damaged magic after an lzop member',
    why: 'Like the tool, we pass over stray bytes with a notice. It fails on those that start as its magic does.',
    between: ['lzop/lzop'],
    holds: ({ ours, theirs, notices }) =>
      !ours && /transmitted in text mode/.test(theirs) && /^trailing-bytes/m.test(notices),
  },
  {
    name: 'bytes after a Brotli stream',
    why: 'Like the brotli tool, we refuse them. Node ignores them.',
    between: ['brotli/node'],
    holds: weAloneSay(/^More bytes follow the end of the Brotli stream/),
  },
  {
    name: 'a widest code under 9 bits',
    why: 'Codes start at 9 bits, so no such file can be written. compress checks only the upper limit.',
    between: ['compress-z/compress'],
    holds: weAloneSay(/^The widest code is given as [0-8] bits/),
  },
];
