import { crc32 } from '../../checksums/crc32.ts';
import { concatBytes, floorLog2, littleEndian } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import { loadLiblzma } from '../../libraries/liblzma.ts';
import { encodeRun } from '../lzma/recode.ts';
import { LZIP_MAGIC, TRAILER_BYTES, VERSION } from './constants.ts';

export async function loadEncoder(): Promise<Coder> {
  const library = await loadLiblzma();
  return function* (input, settings) {
    let crc = 0;
    const writtenBytes = yield* encodeRun(library, input, settings, {
      // The dictionary of every preset is a power of two.
      header: (dictionaryBytes) => Uint8Array.of(...LZIP_MAGIC, VERSION, floorLog2(dictionaryBytes)),
      onContent: (bytes) => (crc = crc32(bytes, crc)),
    });
    yield concatBytes([
      littleEndian(crc, 4),
      littleEndian(input.offset, 8),
      littleEndian(writtenBytes + TRAILER_BYTES, 8),
    ]);
  };
}
