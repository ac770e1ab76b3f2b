/** Numbers fixed by RFC 8878. Kernels read this file too, so it holds nothing but integer constants. */

/** §3.1.1.2.4 */
export const MAX_BLOCK_BYTES = 131072;
/** §3.1.1.1.2 */
export const MIN_WINDOW_LOG = 10;

/** Block_Type, §3.1.1.2.2 */
export const BLOCK_RAW = 0;
export const BLOCK_RLE = 1;
export const BLOCK_COMPRESSED = 2;

/** Literals_Block_Type, §3.1.1.3.1.1 */
export const LITERALS_RAW = 0;
export const LITERALS_RLE = 1;
export const LITERALS_COMPRESSED = 2;
export const LITERALS_TREELESS = 3;

/** Compression_Mode, §3.1.1.3.2.1 */
export const MODE_PREDEFINED = 0;
export const MODE_RLE = 1;
export const MODE_COMPRESSED = 2;
export const MODE_REPEAT = 3;

/** §4.2.1 */
export const MAX_HUFFMAN_BITS = 11;
/** §4.2.1.2 */
export const MAX_WEIGHT_ACCURACY_LOG = 6;
/** §4.1.1 */
export const MIN_ACCURACY_LOG = 5;

/** The zstd tool decodes a larger window only when given `--long`. */
export const TOOL_WINDOW_BYTES = 2 ** 27;
