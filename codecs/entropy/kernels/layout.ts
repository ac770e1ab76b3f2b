/** The tables of the entropy coders, as byte offsets from a table's address. */

export const MAX_SYMBOLS = 256;
/** A u32 count for each symbol. */
export const HISTOGRAM_BYTES = 1024;

/** A u64 for each symbol: its code in the highest bits and the code's length in the lowest byte. 0 if it has none. */
export const HUFFMAN_TABLE_BYTES = 2048;

export const MAX_FSE_ACCURACY_LOG = 12;
/** i32 */
export const FSE_ACCURACY_LOG = 0;
/** i32: one more than the largest symbol. A table with 0 here can encode nothing. */
export const FSE_SYMBOL_COUNT = 4;
/** An i16 for each symbol: how many states it has, or -1 for a probability of less than one state. */
export const FSE_SHARES = 8;
/** Two i32 for each symbol; see `buildFseTable`. */
export const FSE_TRANSITIONS = 520;
/** A u16 for each state, grouped by symbol. The table ends after them. */
export const FSE_STATES = 2568;
