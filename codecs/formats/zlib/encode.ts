/** RFC 1950 §2.2. */
import { adler32 } from '../../checksums/adler32.ts';
import { bigEndian, concatBytes } from '../../core/bytes.ts';
import { parallelEncoder } from '../deflate/encoder/parallel.ts';
import { streamEncoder } from '../deflate/encoder/stream.ts';
import type { Wrapper } from '../deflate/encoder/wrapper.ts';

/** Deflate with a 32 KiB window. */
const CMF = 0x78;
const FDICT = 0x20;
/** Where each FLEVEL after 0 starts, as zlib has it. */
const FLEVEL_STARTS = [2, 6, 7];

const ZLIB: Wrapper = {
  checksum: 'adler32',
  header({ level, dictionaries: [dictionary] }) {
    const flags = (FLEVEL_STARTS.filter((start) => level >= start).length << 6) | (dictionary ? FDICT : 0);
    const header = Uint8Array.of(CMF, flags + 31 - (((CMF << 8) | flags) % 31));
    return dictionary ? concatBytes([header, bigEndian(adler32(dictionary), 4)]) : header;
  },
  trailer: (checksum) => bigEndian(checksum, 4),
};

export const encodeZlib = streamEncoder(ZLIB);
export const parallelZlib = parallelEncoder(ZLIB);
