/** Bytes after the end of the compressed data, in formats that allow them. */
import type { Coding } from '../core/coding.ts';
import { count } from '../core/errors.ts';
import { notice } from '../core/notices.ts';
import { TRAILING_BYTES } from './common-parts.ts';
import type { Trace } from './trace.ts';

interface TrailingBytes {
  start: number;
  end: number;
  /** Completes the sentence "Ignored 3 bytes after …". */
  after: string;
  /** Stands for "3 bytes", where there is more to say of them. */
  amount?: string;
  /** Where another stream starts among them. */
  nextStream?: number;
}

export function* ignoreTrailingBytes(
  { start, end, after, amount, nextStream }: TrailingBytes,
  trace?: Trace,
): Coding {
  if (end <= start) return;
  trace?.field(TRAILING_BYTES, start * 8, end * 8);
  const message = `Ignored ${amount ?? count(end - start, 'byte')} after ${after}`;
  const next = nextStream === undefined ? {} : { nextStreamBit: nextStream * 8 };
  yield notice('trailing-bytes', message, { startBit: start * 8, endBit: end * 8, ...next });
}
