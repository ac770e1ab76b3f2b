import { FIRST_FREE_ADDRESS } from '../../../../core/kernel-layout.ts';
import { FSE_STATES, HISTOGRAM_BYTES, MAX_FSE_ACCURACY_LOG } from '../../../../entropy/kernels/layout.ts';

export const HISTOGRAM = FIRST_FREE_ADDRESS;
/** Room for a Huffman table or an FSE table. */
export const TABLE = HISTOGRAM + HISTOGRAM_BYTES;
/** A u32 for each FSE state. */
export const VISITS = TABLE + FSE_STATES + (2 << MAX_FSE_ACCURACY_LOG);
export const DESCRIPTION = VISITS + (4 << MAX_FSE_ACCURACY_LOG);
/** The coded stream follows the input. */
export const INPUT = DESCRIPTION + 1024;
