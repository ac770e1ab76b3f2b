export { xxh64DigestLow, xxh64Reset, xxh64Update } from '../../../../checksums/kernels/xxh64.ts';
