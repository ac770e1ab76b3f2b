/** Reads LZO1X streams, for any container. */
import { CodecError, count } from '../../core/errors.ts';
import { KiB, outputLimitError } from '../../core/limits.ts';
import { SLACK_BYTES } from '../../lz/kernels/layout.ts';
import { MAX_RAW_CONTENT_BYTES } from './constants.ts';
import { kernels } from './kernels/compiled/lzo.ts';
import {
  BAD_DISTANCE,
  CUT_AT_INSTRUCTION,
  CUT_IN_LITERALS,
  DONE,
  OUTPUT_FULL,
  RECORD_WORDS,
  SOURCE,
} from './kernels/layout.ts';

/** Room for the output starts at this multiple of the stream, and grows by it whenever the output outgrows it. */
const GROWTH_FACTOR = 8;
const LEAST_CAPACITY_BYTES = 256 * KiB;

export interface StreamOptions {
  /** Where the stream lies in its file, for errors. */
  offset: number;
  /** The exact size of the content, if it is known. */
  size?: number;
  maxOutputSize?: number;
  /** The container says that the stream is all there, so one that ends early is corrupt rather than truncated. */
  isWhole?: boolean;
  recordsInstructions?: boolean;
}

/** Its arrays are borrowed until the decoder's next use. */
export interface DecodedStream {
  /** Up to the fault, if there is one. */
  content: Uint8Array;
  fault?: CodecError;
  /** With `recordsInstructions`: RECORD_WORDS for each. Addresses count from SOURCE. */
  records: Uint32Array;
  /** The last record is of an instruction that made no output. */
  isLastRefused: boolean;
}

/** Holds a kernel until `release`. */
export class StreamDecoder {
  private readonly kernel = kernels.acquire();

  release(): void {
    kernels.release(this.kernel);
  }

  decode(stream: Uint8Array, options: StreamOptions): DecodedStream {
    const { size = Infinity, maxOutputSize = Infinity, recordsInstructions } = options;
    const { kernel } = this;
    const { exports } = kernel;
    const limitBytes = Math.min(size, maxOutputSize, MAX_RAW_CONTENT_BYTES);
    const sourceEnd = SOURCE + stream.length;
    const output = sourceEnd + SLACK_BYTES;
    kernel.reserve(output);
    kernel.bytes.set(stream, SOURCE);
    for (
      let wantedBytes = Math.max(LEAST_CAPACITY_BYTES, stream.length * GROWTH_FACTOR);
      ;
      wantedBytes *= GROWTH_FACTOR
    ) {
      const outputEnd = output + Math.min(wantedBytes, limitBytes);
      const records = Math.ceil((outputEnd + SLACK_BYTES) / 4) * 4;
      kernel.reserve(records + (recordsInstructions ? 4 * RECORD_WORDS * (stream.length + 1) : 0));
      const status = exports.decodeInstructions(
        SOURCE,
        sourceEnd,
        output,
        outputEnd,
        recordsInstructions ? records : 0,
      );
      if (status === OUTPUT_FULL && wantedBytes < limitBytes) continue;
      const content = kernel.bytes.subarray(output, exports.outputStop() >>> 0);
      const wordCount = recordsInstructions ? ((exports.recordStop() >>> 0) - records) / 4 : 0;
      return {
        content,
        fault: this.explain(status, stream.length, content.length, limitBytes, options),
        records: new Uint32Array(kernel.bytes.buffer, records, wordCount),
        isLastRefused: status === BAD_DISTANCE || status === OUTPUT_FULL,
      };
    }
  }

  private explain(
    status: number,
    streamBytes: number,
    madeBytes: number,
    limitBytes: number,
    { offset, size, maxOutputSize, isWhole }: StreamOptions,
  ): CodecError | undefined {
    const position = this.kernel.exports.sourceStop() - SOURCE;
    const value = this.kernel.exports.stopValue();
    const bit = (offset + position) * 8;
    const corrupt = (reason: string, at = bit): CodecError => new CodecError('corrupt', reason, at);
    const given = `The decoded size is given as ${count(size ?? 0, 'byte')}`;
    switch (status) {
      case DONE:
        if (position < streamBytes)
          return corrupt(`The end marker is followed by ${count(streamBytes - position, 'more byte')}`);
        if (size === undefined || size === madeBytes) return undefined;
        return corrupt(`${given}, but the end marker comes after ${madeBytes}`, bit - 8);
      case BAD_DISTANCE:
        return corrupt(
          `A match has distance ${value}, but the output so far is only ${count(madeBytes, 'byte')}`,
        );
      case OUTPUT_FULL:
        if (limitBytes === size)
          return corrupt(`${given}, but an instruction adds ${value} to the ${madeBytes} made so far`);
        if (limitBytes === maxOutputSize) return outputLimitError(limitBytes, bit);
        return new CodecError(
          'limit',
          `A raw LZO1X stream is decoded in one piece of at most ${limitBytes} bytes`,
          bit,
        );
      default: {
        const inside = status === CUT_IN_LITERALS ? `a run of ${count(value, 'literal')}` : 'an instruction';
        const place = status === CUT_AT_INSTRUCTION ? 'before its end marker' : `inside ${inside}`;
        return new CodecError(
          isWhole ? 'corrupt' : 'truncated',
          `The LZO1X stream ends ${place}`,
          (offset + streamBytes) * 8,
        );
      }
    }
  }
}
