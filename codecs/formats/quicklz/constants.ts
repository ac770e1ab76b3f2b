/** What the encoder and the decoder of a packet must agree on. All numbers are little-endian. */

export const CONTROL_WORD_BYTES = 4;
export const TOKENS_PER_CONTROL_WORD = 31;
export const MIN_BODY_BYTES = 9;
export const MIN_MATCH_BYTES = 3;
export const SLOT_COUNT = 4096;
/** At level 3. */
export const MAX_DISTANCE = 131_071;

export function slotOf(bytes: Uint8Array, at: number): number {
  const key = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
  return (key ^ (key >> 12)) & (SLOT_COUNT - 1);
}

/** A level 3 match is, from its lowest bit, a tag, the length less `lengthBias`, and the distance. */
export interface MatchForm {
  byteCount: number;
  tag: number;
  tagBits: number;
  lengthBits: number;
  lengthBias: number;
}

/** The shortest first. */
export const MATCH_FORMS: readonly MatchForm[] = [
  { byteCount: 1, tag: 0, tagBits: 2, lengthBits: 0, lengthBias: 3 },
  { byteCount: 2, tag: 1, tagBits: 2, lengthBits: 0, lengthBias: 3 },
  { byteCount: 2, tag: 2, tagBits: 2, lengthBits: 4, lengthBias: 3 },
  { byteCount: 3, tag: 3, tagBits: 2, lengthBits: 5, lengthBias: 2 },
  { byteCount: 4, tag: 3, tagBits: 7, lengthBits: 8, lengthBias: 3 },
];

export function formOf(firstByte: number): MatchForm {
  return MATCH_FORMS[(firstByte & 0x7f) === 3 ? 4 : firstByte & 3];
}
