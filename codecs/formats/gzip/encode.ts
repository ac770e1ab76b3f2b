/** One member with no name and no time, RFC 1952 §2.3. */
import { concatBytes, littleEndian } from '../../core/bytes.ts';
import { DEFLATE_METHOD } from '../deflate/container.ts';
import { parallelEncoder } from '../deflate/encoder/parallel.ts';
import { streamEncoder } from '../deflate/encoder/stream.ts';
import type { Wrapper } from '../deflate/encoder/wrapper.ts';

const XFL_SLOWEST = 2;
const XFL_FASTEST = 4;
const OS_UNIX = 3;

const GZIP: Wrapper = {
  checksum: 'crc32',
  header({ level }) {
    const extraFlags = level >= 9 ? XFL_SLOWEST : level <= 1 ? XFL_FASTEST : 0;
    return Uint8Array.of(0x1f, 0x8b, DEFLATE_METHOD, 0, 0, 0, 0, 0, extraFlags, OS_UNIX);
  },
  trailer: (crc, contentBytes) =>
    concatBytes([littleEndian(crc, 4), littleEndian(contentBytes % 2 ** 32, 4)]),
};

export const encodeGzip = streamEncoder(GZIP);
export const parallelGzip = parallelEncoder(GZIP);
