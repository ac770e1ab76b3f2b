import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import { MiB } from '../../core/limits.ts';
import { slicesOf } from '../../libraries/slices.ts';
import { FINISHED, loadBrotli, NEEDS_OUTPUT } from './library.ts';

/** Levels 0 and 1 find no match across slices, and the others size their hash tables by the first. */
const SLICE_BYTES = MiB;
/**
 * Unless their first slice is over 4 MiB, levels 5 to 8 take a hash table that loses matches once 8 MiB have gone by.
 * With this one they take the table that libbrotli does for long inputs.
 */
const LONG_SLICE_BYTES = 4 * MiB + 1;
const OUTPUT_BYTES = MiB / 4;

export async function loadEncoder(): Promise<Coder> {
  const startCompressor = await loadBrotli();
  return function* (input, { level }) {
    const stream = startCompressor(level);
    const sliceBytes = level >= 5 && level <= 8 ? LONG_SLICE_BYTES : SLICE_BYTES;

    function* compress(slice: Uint8Array): Coding {
      for (let rest = slice, code = NEEDS_OUTPUT; code === NEEDS_OUTPUT || rest.length > 0;) {
        const result = stream.compress(rest, OUTPUT_BYTES);
        yield result.output;
        rest = rest.subarray(result.usedBytes);
        code = result.code;
      }
    }

    try {
      yield* slicesOf(input, sliceBytes, function* (slice, after) {
        if (after === 'flush') throw new CodecError('bad-option', 'The Brotli package cannot flush a stream');
        if (slice.length > 0) yield* compress(slice);
      });
      for (let code = NEEDS_OUTPUT; code !== FINISHED;) {
        const result = stream.compress(undefined, OUTPUT_BYTES);
        yield result.output;
        code = result.code;
      }
    } finally {
      stream.release();
    }
  };
}
