import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, cutShort, TrailingBytesError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { KiB } from '../../core/limits.ts';
import { describeBytes } from '../../core/units.ts';
import { citeRfc, partDefiners } from '../../structure/part-types.ts';
import { create, dispose, FINISHED, loadBrotli, step, trapError } from './library.ts';

/** A call that fails gives neither its output nor a position, so small slices keep both losses small. */
const SLICE_BYTES = 4 * KiB;
const OUTPUT_BYTES = 32 * KiB;
const WHAT = 'the Brotli stream';
/** The seven bits that RFC 7932 §9.1 reserves, and that the large-window extension starts with. */
const LARGE_WINDOW_MARK = 0x11;

const { part, field } = partDefiners(citeRfc(7932));
const STREAM = part('Stream', '9', 'A window size and then meta-blocks, with no magic and no checksum.', {
  isFrame: true,
});
const PAYLOAD = field(
  'Brotli data',
  'payload',
  '9',
  'A package decodes this, so Inspect cannot see inside it.',
);

export async function loadDecoder(): Promise<Coder> {
  const { DecompressStream } = await loadBrotli();
  return function* (input, { maxWindowSize = Infinity }, trace) {
    yield* checkWindow(input, maxWindowSize);
    const startBit = input.bitOffset;
    let endBit = startBit;
    let outputBytes = 0;
    trace?.openBlock({
      type: STREAM,
      style: 'compressed',
      variant: 'Brotli',
      startBit,
      describe: (blockTrace) => blockTrace.field(PAYLOAD, startBit, endBit),
    });
    const stream = create(() => new DecompressStream());
    try {
      for (let isFinished = false, mayHoldOutput = false; !isFinished;) {
        if (!mayHoldOutput && (yield* input.atEnd())) {
          throw cutShort(`inside ${WHAT}`, input.bitOffset);
        }
        const slice = input.peek(SLICE_BYTES);
        endBit = input.bitOffset + slice.length * 8;
        const { code, output, usedBytes } = step(
          () => stream.decompress(slice, OUTPUT_BYTES),
          (error) => explain(error, input.bitOffset, slice.length),
        );
        input.take(usedBytes);
        outputBytes += output.length;
        yield output;
        isFinished = code === FINISHED;
        mayHoldOutput = output.length === OUTPUT_BYTES;
      }
    } finally {
      dispose(stream);
    }
    endBit = input.bitOffset;
    trace?.closeBlock(outputBytes, endBit);
    if (!(yield* input.atEnd())) {
      const reason = 'More bytes follow the end of the Brotli stream. The file is damaged or is not Brotli';
      throw new TrailingBytesError(reason, endBit);
    }
  };
}

/** WBITS, §9.1. The package would take a large window, and allocate up to 1 GiB on the word of one byte. */
function* checkWindow(input: Input, maxWindowBytes: number): Coding {
  yield* input.need(1, WHAT);
  const bits = input.peek(1)[0] & 0x7f;
  if (bits === LARGE_WINDOW_MARK) {
    const reason = 'WBITS marks a large-window stream, which is not part of standard Brotli';
    throw new CodecError('unsupported', reason, input.bitOffset);
  }
  const windowBytes = 2 ** windowLogOf(bits);
  if (windowBytes <= maxWindowBytes) return;
  const reason = `The stream has a window of ${describeBytes(windowBytes)}, which is over the maxWindowSize of ${describeBytes(maxWindowBytes)}`;
  throw new CodecError('limit', reason, input.bitOffset, 'maxWindowSize');
}

function windowLogOf(bits: number): number {
  if ((bits & 1) === 0) return 16;
  if (bits & 0x0e) return 17 + ((bits >> 1) & 7);
  return bits >> 4 ? 8 + (bits >> 4) : 17;
}

function explain(error: unknown, bitOffset: number, sliceBytes: number): CodecError {
  const code = /Error code (-?\d+)/i.exec(String(error))?.[1];
  if (code === undefined) return trapError(error, bitOffset);
  const reason = `The Brotli decoder found a fault (its error ${code}) within the next ${describeBytes(sliceBytes)}. The file is damaged or is not Brotli`;
  return new CodecError('corrupt', reason, bitOffset);
}
