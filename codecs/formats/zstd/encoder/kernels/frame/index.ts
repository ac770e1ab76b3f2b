/** The kernels that work on a frame as a whole. */
export { xxh64DigestLow, xxh64Reset, xxh64Update } from '../../../../../checksums/kernels/xxh64.ts';
export { areBytesEqual } from './compare.ts';
