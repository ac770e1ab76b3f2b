import type { Coder } from '../../core/coder.ts';
import { CodecError } from '../../core/errors.ts';
import { MiB } from '../../core/limits.ts';
import { slicesOf } from '../../libraries/slices.ts';
import { ACTIONS, BUFFER_BYTES, loadLiblzma, LzmaStream, MEMORY_ERROR, OK, STREAM_END } from './library.ts';

const CHECK_IDS: Record<string, number> = { none: 0, crc32: 1, crc64: 4, sha256: 10 };
const EXTREME_FLAG = 1 << 31;

/**
 * Presets 6 to 9 differ only in their dictionary, of 8, 16, 32 and 64 MiB, and the encoder takes ten times that in
 * memory. A dictionary larger than the input finds nothing more, so this picks the lowest of them that holds it.
 */
function presetFor(level: number, inputBytes = Infinity): number {
  let preset = Math.min(level, 6);
  while (preset < level && inputBytes > 2 ** (preset - 3) * MiB) preset++;
  return preset;
}

export async function loadEncoder(): Promise<Coder> {
  const library = await loadLiblzma();
  return function* (input, { level, extreme, check, checksum }) {
    const expectSuccess = (status: number): void => {
      if (status === OK || status === STREAM_END) return;
      throw status === MEMORY_ERROR
        ? new CodecError(
            'limit',
            `There is not enough memory for xz level ${level}. A lower level needs less`,
          )
        : new CodecError('unsupported', `liblzma could not compress this: status ${status}`);
    };
    const stream = LzmaStream.acquire(library);
    try {
      const preset = presetFor(level, input.totalBytes) | (extreme ? EXTREME_FLAG : 0);
      expectSuccess(stream.startEncoder(preset, CHECK_IDS[checksum === false ? 'none' : String(check)]));
      yield* slicesOf(input, BUFFER_BYTES, function* (slice, after) {
        expectSuccess(yield* stream.code(slice, ACTIONS[after]));
      });
    } finally {
      stream.release();
    }
  };
}
