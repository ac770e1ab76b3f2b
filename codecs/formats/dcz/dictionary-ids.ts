import { sha256 } from '../../checksums/digests.ts';
import { hexOfBytes } from '../../core/byte-text.ts';
import type { DictionaryIds } from '../../core/format.ts';
import { DCZ_MAGIC, HEADER_BYTES } from './magic.ts';

export function hashOf(dictionary: Uint8Array): string {
  return hexOfBytes(sha256(dictionary));
}

export function hashIn(header: Uint8Array): string {
  return hexOfBytes(header.subarray(DCZ_MAGIC.length, HEADER_BYTES));
}

export const dictionaryIds: DictionaryIds = {
  idOf: hashOf,
  wantedBy: (start) => [hashIn(start)].filter((hash) => hash !== hashOf(new Uint8Array(0))),
};
