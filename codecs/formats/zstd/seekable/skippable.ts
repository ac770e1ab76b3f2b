import { concatBytes, littleEndian, type OutputBytes } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import { badOption, isBytes } from '../../../core/options.ts';
import { FIRST_SKIPPABLE_MAGIC } from '../../../core/skippable-frame.ts';

const LAST_VARIANT = 15;
const LARGEST_PAYLOAD_BYTES = 2 ** 32 - 1;

/** A frame that decoders pass over, RFC 8878 §3.1.2. `variant`, from 0 to 15, picks one of its magic numbers. */
export function skippableFrame(payload: Uint8Array, variant = 0): OutputBytes {
  if (!isBytes(payload)) throw badOption('payload', payload, 'a Uint8Array');
  if (!Number.isInteger(variant) || variant < 0 || variant > LAST_VARIANT) {
    throw badOption('variant', variant, `a whole number from 0 to ${LAST_VARIANT}`);
  }
  if (payload.length > LARGEST_PAYLOAD_BYTES) {
    throw new CodecError(
      'limit',
      `The payload is ${payload.length} bytes, over the ${LARGEST_PAYLOAD_BYTES} that a frame can hold`,
    );
  }
  return concatBytes([
    littleEndian(FIRST_SKIPPABLE_MAGIC + variant, 4),
    littleEndian(payload.length, 4),
    payload,
  ]);
}
