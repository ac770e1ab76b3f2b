import { adler32 } from '../../checksums/adler32.ts';
import { readBigEndian } from '../../core/bytes.ts';
import type { DictionaryIds } from '../../core/format.ts';

const FDICT = 0x20;

/** DICTID, RFC 1950 §2.2: the dictionary's Adler-32, after a header that has FDICT set. */
export const dictionaryIds: DictionaryIds = {
  idOf: (bytes) => String(adler32(bytes)),
  wantedBy: (start) => (start.length >= 6 && start[1] & FDICT ? [String(readBigEndian(start, 2, 4))] : []),
};
