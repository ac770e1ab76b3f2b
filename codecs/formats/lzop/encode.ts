/** Writes an lzop file of one member. */
import { bigEndian, concatBytes } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { badOption, type Settings } from '../../core/options.ts';
import { encodeStream } from '../lzo1x/block-encoder.ts';
import { LEVELS } from '../lzo1x/levels.ts';
import { blockChecksums, headerChecksum } from './checksum.ts';
import { FLAG, FULL_HEADER_VERSION, LATEST_VERSION, MAGIC, WRITTEN_BLOCK_BYTES } from './constants.ts';
import { applyFilter } from './filter.ts';

/** LZO 2.10, whose streams these are compatible with. */
const LIBRARY_VERSION = 0x20a0;
const FILTER_VERSION = 0x0950;
const CRC32_AND_PATH_VERSION = 0x1001;
/** A regular file that all can read and its owner can write. */
const FILE_MODE = 0o100644;
const MAX_NAME_BYTES = 255;

export function* encode(input: Input, settings: Settings): Coding {
  const filter = Number(settings.filter);
  const flags = flagsFor(settings);
  yield writeHeader(settings, flags);
  while (input.available > 0 || !input.ended) {
    yield* input.fillOrFlush(WRITTEN_BLOCK_BYTES);
    const content = input.take(WRITTEN_BLOCK_BYTES);
    if (input.available === 0) input.flushRequested = false;
    if (content.length === 0) continue;
    const filtered = filter > 0 ? applyFilter(content.slice(), filter) : content;
    for (const stream of encodeStream(filtered, settings.level)) {
      const isCompressed = stream.length < content.length;
      const data = isCompressed ? stream : filtered;
      const checksums = blockChecksums(flags, isCompressed).map(({ compute, isOfData }) =>
        compute(isOfData ? data : content),
      );
      yield concatBytes([content.length, data.length, ...checksums].map((word) => bigEndian(word, 4)));
      yield data;
    }
  }
  yield bigEndian(0, 4);
}

function flagsFor({ checksum, checksumKind, blockChecksum, filter, name }: Settings): number {
  const isCrc = checksumKind === 'crc32';
  let flags = FLAG.unix | (isCrc ? FLAG.headerCrc32 : 0);
  if (checksum) flags |= isCrc ? FLAG.contentCrc32 : FLAG.contentAdler32;
  // With a filter as well, lzop 1.04 finds a checksum error in every stored block, even in its own files.
  if (checksum && blockChecksum && filter === 0) flags |= isCrc ? FLAG.dataCrc32 : FLAG.dataAdler32;
  if (filter !== 0) flags |= FLAG.filter;
  if (typeof name === 'string' && name.includes('/')) flags |= FLAG.path;
  return flags;
}

function writeHeader({ level, filter, name, mtime }: Settings, flags: number): Uint8Array {
  const nameBytes = new TextEncoder().encode(typeof name === 'string' ? name : '');
  if (nameBytes.length > MAX_NAME_BYTES || nameBytes.includes(0)) {
    throw badOption('name', name, `at most ${MAX_NAME_BYTES} bytes of UTF-8, none of them zero`);
  }
  const seconds = Number(mtime ?? 0);
  const plainVersion = flags & FLAG.filter ? FILTER_VERSION : FULL_HEADER_VERSION;
  const fields = concatBytes([
    bigEndian(LATEST_VERSION, 2),
    bigEndian(LIBRARY_VERSION, 2),
    bigEndian(flags & (FLAG.headerCrc32 | FLAG.path) ? CRC32_AND_PATH_VERSION : plainVersion, 2),
    [LEVELS[level].method, level],
    bigEndian(flags, 4),
    flags & FLAG.filter ? bigEndian(Number(filter), 4) : [],
    bigEndian(FILE_MODE, 4),
    bigEndian(seconds % 2 ** 32, 4),
    bigEndian(Math.floor(seconds / 2 ** 32), 4),
    [nameBytes.length],
    nameBytes,
  ]);
  return concatBytes([MAGIC, fields, bigEndian(headerChecksum(flags)(fields), 4)]);
}
