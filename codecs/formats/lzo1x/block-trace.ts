/** Tells the inspector about an LZO1X stream, from the decoder's records. */
import type { BlockTrace } from '../../structure/trace.ts';
import { StreamDecoder, type StreamOptions } from './block-decoder.ts';
import {
  FAR_FIELD_MAX,
  FAR_MATCH,
  FIRST_LITERALS_BASE,
  MIDDLE_FIELD_MAX,
  MIDDLE_MATCH,
  NEAR_MATCH,
  RECORD_WORDS,
  SOURCE,
} from './kernels/layout.ts';
import * as parts from './parts.ts';

export function traceStream(trace: BlockTrace, stream: Uint8Array, options: StreamOptions): void {
  const decoder = new StreamDecoder();
  try {
    const { records, isLastRefused, fault } = decoder.decode(stream, {
      ...options,
      recordsInstructions: true,
    });
    for (let word = 0; word < records.length; word += RECORD_WORDS) {
      const bytes = { stream, start: records[word] - SOURCE, end: records[word + 1] - SOURCE };
      const length = records[word + 2];
      const distance = records[word + 3];
      const startBit = (options.offset + bytes.start) * 8;
      const endBit = (options.offset + bytes.end) * 8;
      const isRefused = isLastRefused && word + RECORD_WORDS === records.length;
      const code = stream[bytes.start];
      const isFirstRun = bytes.start === 0 && code > FIRST_LITERALS_BASE;
      if (distance === 0 && code >= FAR_MATCH && !isFirstRun && endBit > startBit) {
        trace.open(parts.END);
        trace.field(parts.END_MARKER, startBit, endBit);
        trace.close();
        continue;
      }
      trace.openSequence(parts.SEQUENCE);
      if (distance > 0) {
        traceMatch(trace, bytes, startBit, endBit);
        if (!isRefused) trace.closeSequence(length, distance);
        continue;
      }
      if (isFirstRun) {
        trace.field(parts.FIRST_RUN, startBit, endBit, code);
      } else if (endBit > startBit) {
        trace.field(parts.RUN_LENGTH, startBit, startBit + 4, code);
        trace.field(parts.RUN_FORM, startBit + 4, startBit + 8, 'literal run');
        if (code === 0) trace.field(parts.RUN_EXTENSION, startBit + 8, endBit, extension(bytes, 0));
      }
      if (!isRefused && length > 0) trace.literals(parts.LITERALS, endBit, endBit + length * 8, length);
    }
    if (fault) throw fault;
  } finally {
    decoder.release();
  }
}

/** An instruction's place in its stream. */
interface InstructionBytes {
  stream: Uint8Array;
  start: number;
  end: number;
}

/** What the bytes between the code and the last `tailBytes` add to a length. */
function extension({ stream, start, end }: InstructionBytes, tailBytes: number): number {
  const last = end - tailBytes - 1;
  return 255 * (last - start - 1) + stream[last];
}

function traceMatch(trace: BlockTrace, bytes: InstructionBytes, startBit: number, endBit: number): void {
  const { stream, start, end } = bytes;
  const code = stream[start];
  const codeEnd = startBit + 8;
  const tailBit = endBit - 16;
  if (code >= NEAR_MATCH || code < FAR_MATCH) {
    const isNear = code >= NEAR_MATCH;
    const upperBit = startBit + (isNear ? 5 : 4);
    trace.field(parts.NEXT_LITERALS, startBit, startBit + 2, code & 3);
    trace.field(parts.DISTANCE_LOW, startBit + 2, upperBit, (code >> 2) & 7);
    if (isNear) trace.field(parts.NEAR_LENGTH, upperBit, codeEnd, code >> 5);
    else trace.field(parts.SHORT_FORM, upperBit, codeEnd, 'short match');
    trace.field(parts.DISTANCE_HIGH, codeEnd, endBit, stream[end - 1]);
    return;
  }
  if (code >= MIDDLE_MATCH) {
    trace.field(parts.MATCH_LENGTH, startBit, startBit + 5, code & MIDDLE_FIELD_MAX);
    trace.field(parts.MATCH_FORM, startBit + 5, codeEnd, 'match within 16 KiB');
  } else {
    trace.field(parts.MATCH_LENGTH, startBit, startBit + 3, code & FAR_FIELD_MAX);
    trace.field(parts.FAR_HALF, startBit + 3, startBit + 4, (code >> 3) & 1);
    trace.field(parts.MATCH_FORM, startBit + 4, codeEnd, 'match beyond 16 KiB');
  }
  if (tailBit > codeEnd) trace.field(parts.MATCH_EXTENSION, codeEnd, tailBit, extension(bytes, 2));
  trace.field(parts.NEXT_LITERALS, tailBit, tailBit + 2, stream[end - 2] & 3);
  const distanceType = code >= MIDDLE_MATCH ? parts.MIDDLE_DISTANCE : parts.FAR_DISTANCE;
  trace.field(distanceType, tailBit + 2, endBit, (stream[end - 2] >> 2) | (stream[end - 1] << 6));
}
