/** A patch's zstd frames, each against plain content from the old file. */
import { watchOutput, type Coding } from '../../core/coding.ts';
import { CodecError, TrailingBytesError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import type { Options, Settings } from '../../core/options.ts';
import { resolveSettings } from '../../core/resolve-settings.ts';
import type { Trace } from '../../structure/trace.ts';
import { decodeFrames } from '../zstd/decode.ts';
import { zstd } from '../zstd/descriptor.ts';
import { damaged } from './stretch.ts';

export function frameSettings(
  direction: 'encode' | 'decode',
  reference: Uint8Array,
  options?: Options,
): Settings {
  return resolveSettings(zstd, direction, { ...options, dictionary: reference, dictionaryKind: 'raw' });
}

// eslint-disable-next-line require-yield
function* never(): Coding<boolean> {
  return false;
}

export interface ExpectedFrame {
  reference: Uint8Array;
  contentBytes: number;
  /** Where it must end in the patch, if that is stated. */
  end?: number;
}

/** The old file has been checked by now, so a fault is the patch's own. */
export function* decodeFrame(
  input: Input,
  { reference, contentBytes, end }: ExpectedFrame,
  trace?: Trace,
): Coding {
  const startBit = input.bitOffset;
  yield* input.need(1, 'a frame');
  let decodedBytes = 0;
  const frames = decodeFrames(
    input,
    frameSettings('decode', reference),
    { expectsAnotherFrame: never },
    trace,
  );
  try {
    yield* watchOutput(frames, ({ length }) => {
      decodedBytes += length;
      if (decodedBytes > contentBytes)
        throw new CodecError('corrupt', `A frame holds over ${contentBytes} bytes`, startBit);
    });
  } catch (error) {
    if (!(error instanceof CodecError) || error.code === 'truncated') throw error;
    if (error.code === 'checksum')
      throw new CodecError('checksum', 'The patch is damaged: a frame fails its checksum', error.bitOffset);
    throw new CodecError(error.code, `The patch is damaged. ${error.reason}`, error.bitOffset, error.option);
  }
  if (decodedBytes < contentBytes)
    throw damaged(`a frame holds ${decodedBytes} bytes, not ${contentBytes}`, startBit);
  if (end !== undefined && input.offset !== end)
    throw damaged(`a frame ends at byte ${input.offset}, not ${end}`, startBit);
}

export function trailingBytes(endBit: number): CodecError {
  return new TrailingBytesError('More bytes follow the end of the patch', endBit);
}
