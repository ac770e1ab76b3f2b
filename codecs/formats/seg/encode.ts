/** Compresses lines: each, without its newline, is a word. */
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import { notice } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import { NEWLINE, type Words } from './words.ts';
import { writeSegment } from './write.ts';

const NO_FINAL_NEWLINE =
  'Erigon seg stores lines and restores each with a newline, but the input does not end with one, so it would come back a byte longer. Turn on "Add a final newline" (addFinalNewline) to accept that';

export function* encode(input: Input, settings: Settings): Coding {
  const bytes = yield* input.readAll(WHOLE_INPUT_LIMITS.encode, 'Erigon seg');
  if (bytes.length > 0 && bytes[bytes.length - 1] !== NEWLINE) {
    if (!settings.addFinalNewline) throw new CodecError('unsupported', NO_FINAL_NEWLINE);
    yield notice('reshaped', 'The input does not end with a newline; decoding will add one');
  }
  const lines: Words = {
    bytes,
    forEach(visit) {
      for (let start = 0; start < bytes.length;) {
        const newline = bytes.indexOf(NEWLINE, start);
        const end = newline < 0 ? bytes.length : newline;
        visit(start, end, true);
        start = end + 1;
      }
    },
  };
  yield writeSegment(lines, settings.minPatternScore as number);
}
