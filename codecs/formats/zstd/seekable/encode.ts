/** Writes a seekable file: independent frames, then their table. */
import { concatBytes, readLittleEndian } from '../../../core/bytes.ts';
import type { Coder } from '../../../core/coder.ts';
import type { Coding } from '../../../core/coding.ts';
import { CodecError } from '../../../core/errors.ts';
import { Input } from '../../../core/input.ts';
import type { Settings } from '../../../core/options.ts';
import { writeSeekTable, type SeekEntry } from './seek-table.ts';

/** The entries are held until the end, so their number has to be bounded. */
const MOST_FRAMES = 2 ** 22;
const CHECKSUM_BYTES = 4;

/** The `seekableFrameSize` option, checked against the others. `inputBytes` is as much of the input as is known. */
export function frameBytesFor(settings: Settings, inputBytes = 0): number | undefined {
  const frameBytes = settings.seekableFrameSize as number | undefined;
  if (frameBytes === undefined) return undefined;
  if (settings.magicless === true) {
    throw new CodecError(
      'bad-option',
      'A seekable file cannot be magicless, since its table is a skippable frame',
    );
  }
  if (inputBytes > frameBytes * MOST_FRAMES) throw tooManyFrames(frameBytes);
  return frameBytes;
}

function tooManyFrames(frameBytes: number): CodecError {
  return new CodecError(
    'limit',
    `A seekableFrameSize of ${frameBytes} gives more than the ${MOST_FRAMES} frames allowed. Raise it`,
  );
}

/** `encode`, except that it writes a seekable file when the settings ask for one. */
export function orSeekable(encode: Coder): Coder {
  return (input, settings) => {
    const frameBytes = frameBytesFor(settings, input.totalBytes);
    return frameBytes === undefined
      ? encode(input, settings)
      : encodeSeekable(encode, input, settings, frameBytes);
  };
}

function* encodeSeekable(encode: Coder, input: Input, settings: Settings, frameBytes: number): Coding {
  yield writeSeekTable(yield* encodeFrames(encode, input, settings, frameBytes));
}

/** A flush ends a frame early. Empty input gets one empty frame, so that the file is recognised as zstd. */
export function* encodeFrames(
  encode: Coder,
  input: Input,
  settings: Settings,
  frameBytes: number,
): Coding<SeekEntry[]> {
  const entries: SeekEntry[] = [];
  do {
    if (input.available === 0) input.flushRequested = false;
    yield* input.fillOrFlush(frameBytes);
    if (input.available === 0 && (!input.ended || entries.length > 0)) continue;
    if (entries.length === MOST_FRAMES) throw tooManyFrames(frameBytes);
    entries.push(yield* encodeFrame(encode, input.take(frameBytes), settings));
  } while (input.available > 0 || !input.ended);
  return entries;
}

/** The table's checksum is the one that the frame ends with, so it is not worked out twice. */
function* encodeFrame(encode: Coder, content: Uint8Array, settings: Settings): Coding<SeekEntry> {
  let compressedBytes = 0;
  let tail = new Uint8Array(0);
  for (const step of encode(Input.of(content), { ...settings, size: content.length })) {
    if (step instanceof Uint8Array) {
      compressedBytes += step.length;
      tail = concatBytes([tail, step.subarray(-CHECKSUM_BYTES)]).subarray(-CHECKSUM_BYTES);
    } else if (step.kind === 'expect-output') {
      continue; // It speaks of this frame, not of the file.
    }
    yield step;
  }
  const checksum = settings.checksum === false ? undefined : readLittleEndian(tail, 0, CHECKSUM_BYTES);
  return { compressedBytes, contentBytes: content.length, checksum };
}
