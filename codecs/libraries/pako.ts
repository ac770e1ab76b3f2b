/** Deflate encoding by pako, through its zlib-style interface so that output is pulled a piece at a time. */
import {
  Z_BUF_ERROR,
  Z_DEFAULT_STRATEGY,
  Z_FINISH,
  Z_NO_FLUSH,
  Z_SYNC_FLUSH,
  zlibDeflate,
  zlibDeflateInit2,
  zlibDeflateSetDictionary,
  ZStream,
} from 'pako';
import type { Coder } from '../core/coder.ts';
import { CodecError } from '../core/errors.ts';
import { KiB } from '../core/limits.ts';
import { slicesOf } from './slices.ts';

const SLICE_BYTES = 128 * KiB;
const DEFLATE_METHOD = 8;
const WINDOW_BITS = 15;
const DEFAULT_MEMORY_LEVEL = 8;
/** With zlib's own hash function, the output is zlib's, and so are the sizes that people compare. */
const USES_ZLIB_HASH = true;
const MODES = { more: Z_NO_FLUSH, flush: Z_SYNC_FLUSH, end: Z_FINISH };

/** zlib's `windowBits` also picks the container: negative for none, and 16 more for gzip. */
function encoder(windowBits: number): Coder {
  return function* (input, { level, dictionaries: [dictionary] }) {
    const stream = new ZStream();
    const check = (status: number): void => {
      // Z_BUF_ERROR only says that there was nothing to do.
      if (status < 0 && status !== Z_BUF_ERROR) {
        throw new CodecError(
          'unsupported',
          `pako could not compress this: ${stream.msg || `status ${status}`}`,
        );
      }
    };
    check(
      zlibDeflateInit2(
        stream,
        level,
        DEFLATE_METHOD,
        windowBits,
        DEFAULT_MEMORY_LEVEL,
        Z_DEFAULT_STRATEGY,
        USES_ZLIB_HASH,
      ),
    );
    if (dictionary) check(zlibDeflateSetDictionary(stream, dictionary));
    stream.output = new Uint8Array(SLICE_BYTES);

    yield* slicesOf(input, SLICE_BYTES, function* (slice, after) {
      stream.input = slice;
      stream.next_in = 0;
      stream.avail_in = slice.length;
      do {
        stream.next_out = 0;
        stream.avail_out = stream.output.length;
        check(zlibDeflate(stream, MODES[after]));
        yield stream.output.subarray(0, stream.next_out);
      } while (stream.avail_out === 0 || stream.avail_in > 0);
    });
  };
}

export const encodeGzip = encoder(WINDOW_BITS + 16);
export const encodeZlib = encoder(WINDOW_BITS);
export const encodeRaw = encoder(-WINDOW_BITS);
