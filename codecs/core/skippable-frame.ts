/** The skippable frame of zstd and LZ4, RFC 8878 §3.1.2: a magic, a 32-bit size and that many bytes of any kind. */
import { readLittleEndian } from './bytes.ts';

export const SKIPPABLE_HEADER_BYTES = 8;
export const FIRST_SKIPPABLE_MAGIC = 0x184d2a50;

export interface SkippableFrame {
  /** A copy, which the caller may keep. */
  payload: Uint8Array<ArrayBuffer>;
  /** Which of the sixteen magic numbers it has, from 0 to 15. */
  variant: number;
  /** Where the frame starts in the input, in bytes. */
  offset: number;
}

export function isSkippableMagic(magic: number): boolean {
  return magic >= FIRST_SKIPPABLE_MAGIC && magic <= FIRST_SKIPPABLE_MAGIC + 15;
}

/** Whether a skippable frame starts at `offset`. */
export function isSkippableFrameAt(bytes: Uint8Array, offset: number): boolean {
  return offset + 4 <= bytes.length && isSkippableMagic(readLittleEndian(bytes, offset, 4));
}

/** The size, header included, of the skippable frame whose whole header is at `offset`. */
export function skippableFrameBytes(bytes: Uint8Array, offset: number): number {
  return SKIPPABLE_HEADER_BYTES + readLittleEndian(bytes, offset + 4, 4);
}
