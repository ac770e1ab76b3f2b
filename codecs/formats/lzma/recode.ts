/**
 * Writes one unbroken run of LZMA packets. The package writes only xz, whose LZMA2 chunks restart the range coder and
 * may be stored, so its output is decoded as it comes and the same packets are coded again.
 */
import { NEED_INPUT, type Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import { BUFFER_BYTES, LzmaStream, type Liblzma } from '../../libraries/liblzma.ts';
import { slicesOf } from '../../libraries/slices.ts';
import { LzmaDecoder } from './decoder.ts';
import { RECODED } from './kernels/layout.ts';
import { decodeLzma2 } from './lzma2.ts';
import { presetDictionaryBytes, presetFor } from './presets.ts';
import { propertiesOf, USUAL_PROPERTIES_BYTE } from './properties.ts';

const STREAM_HEADER_BYTES = 12;
const NO_CHECK = 0;

export interface RecodeOptions {
  /** Makes what comes before the packets. */
  header(dictionaryBytes: number): Uint8Array;
  /** Sees all of the content, in order. */
  onContent?(bytes: Uint8Array): void;
}

/** Decodes the one block of an xz stream, if it has one. */
function* readBlock(xz: Input, decoder: LzmaDecoder, dictionaryBytes: number): Coding {
  const start = yield* xz.read(STREAM_HEADER_BYTES + 1, 'the stream header');
  const headerWords = start[STREAM_HEADER_BYTES];
  if (headerWords === 0) return;
  yield* xz.discard(headerWords * 4 + 3, 'the block header');
  yield* decodeLzma2(xz, decoder, { dictionaryBytes });
}

/** Ends with an end marker, and returns how many bytes it has written. */
export function* encodeRun(
  library: Liblzma,
  input: Input,
  settings: Settings,
  options: RecodeOptions,
): Coding<number> {
  const preset = presetFor(settings.level, input.totalBytes);
  const dictionaryBytes = presetDictionaryBytes(preset);
  const encoder = LzmaStream.acquire(library);
  const xz = new Input();
  const decoder = new LzmaDecoder(xz, { recodes: true });
  const { workspace } = decoder;
  const header = options.header(dictionaryBytes);
  let writtenBytes = header.length;
  const takeRecoded = (): Uint8Array => {
    const bytes = workspace.kernel.bytes.subarray(RECODED, workspace.exports.takeRecoded());
    writtenBytes += bytes.length;
    return bytes;
  };
  try {
    encoder.startEncoder(preset, settings.extreme === true, NO_CHECK);
    yield header;
    decoder.window.reset(dictionaryBytes);
    workspace.setProperties(propertiesOf(USUAL_PROPERTIES_BYTE));
    workspace.exports.startRecoding();
    const recoding = readBlock(xz, decoder, dictionaryBytes);
    yield* slicesOf(input, BUFFER_BYTES, function* (slice, after) {
      if (after === 'flush')
        throw new CodecError('bad-option', 'One run of LZMA cannot be flushed. Use xz for that');
      options.onContent?.(slice);
      for (const bytes of encoder.code(slice, after)) xz.push(bytes.slice());
      for (let step = recoding.next(); !step.done && step.value !== NEED_INPUT; step = recoding.next()) {
        yield takeRecoded();
      }
    });
    workspace.exports.finishRecoding();
    yield takeRecoded();
    return writtenBytes;
  } finally {
    decoder.release();
    encoder.release();
  }
}
