import { crc32c } from '../../checksums/crc32c.ts';

const MASK_DELTA = 0xa282ead8;

/** Framing format, §3: the CRC-32C, rotated right by 15 bits, plus a constant. */
export function maskedChecksum(content: Uint8Array): number {
  const crc = crc32c(content);
  return (((crc >>> 15) | (crc << 17)) + MASK_DELTA) >>> 0;
}
