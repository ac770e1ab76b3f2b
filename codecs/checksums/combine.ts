/** The checksum of two pieces in a row, from that of each and the length of the second. */
import { CRC32_POLYNOMIAL } from './kernels/layout.ts';

const ADLER_MODULUS = 65521;
/** In a CRC, the highest bit stands for x^0. */
const X_TO_THE_8 = 0x80000000 >>> 8;

/** Of two polynomials, modulo that of the CRC. */
function multiply(first: number, second: number): number {
  let product = 0;
  for (let terms = first, shifted = second; terms !== 0; terms <<= 1) {
    if (terms >>> 31) product ^= shifted;
    shifted = (shifted >>> 1) ^ (shifted & 1 ? CRC32_POLYNOMIAL : 0);
  }
  return product;
}

/** Each later byte multiplies the first CRC by x^8, and repeated squaring does them all. */
export function combineCrc32(first: number, second: number, secondBytes: number): number {
  let crc = first;
  for (let left = secondBytes, power = X_TO_THE_8; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) crc = multiply(crc, power);
    power = multiply(power, power);
  }
  return (crc ^ second) >>> 0;
}

/** Every running sum of the second piece gains the sum of the first piece's bytes. */
export function combineAdler32(first: number, second: number, secondBytes: number): number {
  const gain = (first & 0xffff) + ADLER_MODULUS - 1;
  const sum = ((second & 0xffff) + gain) % ADLER_MODULUS;
  const sumOfSums = ((first >>> 16) + (second >>> 16) + gain * (secondBytes % ADLER_MODULUS)) % ADLER_MODULUS;
  return sumOfSums * 0x10000 + sum;
}
