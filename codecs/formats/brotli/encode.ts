import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import { MiB } from '../../core/limits.ts';
import { slicesOf } from '../../libraries/slices.ts';
import { create, dispose, FINISHED, loadBrotli, NEEDS_OUTPUT, step, trapError } from './library.ts';

/** Levels 0 and 1 find no match across slices, and the others size their hash tables by the first. */
const SLICE_BYTES = MiB;
const OUTPUT_BYTES = MiB / 4;

export async function loadEncoder(): Promise<Coder> {
  const { CompressStream } = await loadBrotli();
  return function* (input, { level }) {
    const stream = create(() => new CompressStream(level));

    function* compress(slice: Uint8Array): Coding {
      for (let rest = slice, code = NEEDS_OUTPUT; code === NEEDS_OUTPUT || rest.length > 0;) {
        const result = step(() => stream.compress(rest, OUTPUT_BYTES), trapError);
        yield result.output;
        rest = rest.subarray(result.usedBytes);
        code = result.code;
      }
    }

    try {
      yield* slicesOf(input, SLICE_BYTES, function* (slice, after) {
        if (after === 'flush') throw new CodecError('bad-option', 'The Brotli package cannot flush a stream');
        if (slice.length > 0) yield* compress(slice);
      });
      for (let code = NEEDS_OUTPUT; code !== FINISHED;) {
        const result = step(() => stream.compress(undefined, OUTPUT_BYTES), trapError);
        yield result.output;
        code = result.code;
      }
    } finally {
      dispose(stream);
    }
  };
}
