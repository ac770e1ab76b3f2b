import type { Coding } from '../core/coding.ts';
import type { Input } from '../core/input.ts';

/** What follows a slice: more input, a request to write out everything so far, or nothing. */
export type AfterSlice = 'more' | 'flush' | 'end';

/**
 * Feeds an encoder slices of one size, since a package's output may depend on how its input is cut and ours must not
 * depend on how it arrives. Only a slice before a flush or the end is shorter, and it may be empty.
 */
export function* slicesOf(
  input: Input,
  sliceBytes: number,
  encode: (slice: Uint8Array, after: AfterSlice) => Coding,
): Coding {
  for (let after: AfterSlice = 'more'; after !== 'end';) {
    yield* input.fillOrFlush(sliceBytes + 1);
    const slice = input.take(sliceBytes);
    if (input.available > 0) after = 'more';
    else after = input.ended ? 'end' : 'flush';
    yield* encode(slice, after);
    if (after === 'flush') input.flushRequested = false;
  }
}
