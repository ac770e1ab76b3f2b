import { FIRST_FREE_ADDRESS } from '../../../../core/kernel-layout.ts';
import { HISTOGRAM_BYTES } from '../../../../entropy/kernels/layout.ts';

export const HISTOGRAM = FIRST_FREE_ADDRESS;
/** Room for a Huffman table or an FSE table. */
export const TABLE = HISTOGRAM + HISTOGRAM_BYTES;
export const DESCRIPTION = TABLE + 8192;
export const MEMORY_END = DESCRIPTION + 1024;
