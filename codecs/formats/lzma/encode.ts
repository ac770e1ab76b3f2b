import { concatBytes, littleEndian } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import { loadLiblzma } from '../../libraries/liblzma.ts';
import { USUAL_PROPERTIES_BYTE } from './properties.ts';
import { encodeRun } from './recode.ts';

const UNKNOWN_SIZE = new Uint8Array(8).fill(0xff);

/** As xz does, this leaves the size out and ends with a marker. */
function header(dictionaryBytes: number): Uint8Array {
  return concatBytes([[USUAL_PROPERTIES_BYTE], littleEndian(dictionaryBytes, 4), UNKNOWN_SIZE]);
}

export async function loadEncoder(): Promise<Coder> {
  const library = await loadLiblzma();
  return function* (input, settings) {
    yield* encodeRun(library, input, settings, { header });
  };
}
