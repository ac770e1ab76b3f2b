import type { Coder } from '../../../core/coder.ts';
import { JobEncoder } from './job-encoder.ts';
import { END, FLUSH, MORE } from './kernels/layout.ts';
import type { Wrapper } from './wrapper.ts';

export function streamEncoder(wrapper: Wrapper): Coder {
  return function* (input, settings) {
    const encoder = new JobEncoder(settings.level, wrapper.checksum, settings.dictionaries[0]);
    const startOffset = input.offset;
    try {
      yield wrapper.header(settings);
      for (let after = MORE; after !== END;) {
        // One byte beyond the job shows that it is not the last.
        yield* input.fillOrFlush(encoder.roomBytes + 1);
        if (input.available > encoder.roomBytes) after = MORE;
        else after = input.ended ? END : FLUSH;
        yield encoder.encode(input, after);
        if (after === FLUSH) input.flushRequested = false;
      }
      yield wrapper.trailer(encoder.checksum, input.offset - startOffset);
    } finally {
      encoder.release();
    }
  };
}
