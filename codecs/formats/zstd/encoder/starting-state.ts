/** Gives the encoder the tables and repeat offsets that a decoder starts from, RFC 8878 §5. */
import { HUFFMAN_TABLE_BYTES } from '../../../entropy/kernels/layout.ts';
import type { EntropyState } from '../decoder/entropy-state.ts';
import { writeFseTable, type EncoderKernel } from './encoder-kernel.ts';
import {
  CODE_TABLE_BYTES,
  FRAME_STATE,
  STATE_CODE_TABLES,
  STATE_HAS_HUFFMAN_TABLE,
  STATE_HUFFMAN_TABLE,
} from './kernels/layout.ts';

export function writeStartingState(kernel: EncoderKernel, state: Readonly<EntropyState>): void {
  const { bytes, exports } = kernel;
  const { repeatOffsets, huffman, distributions } = state;
  exports.resetEntropyState(FRAME_STATE, repeatOffsets[0], repeatOffsets[1], repeatOffsets[2]);
  distributions?.forEach(({ accuracyLog, counts }, alphabet) =>
    writeFseTable(kernel, FRAME_STATE + STATE_CODE_TABLES + alphabet * CODE_TABLE_BYTES, accuracyLog, counts),
  );
  if (!huffman) return;
  const table = FRAME_STATE + STATE_HUFFMAN_TABLE;
  bytes.fill(0, table, table + HUFFMAN_TABLE_BYTES);
  huffman.weights.forEach((weight, symbol) => {
    if (weight > 0) bytes[table + 8 * symbol] = huffman.maxBits + 1 - weight;
  });
  exports.assignHuffmanCodes(table, huffman.weights.length);
  bytes[FRAME_STATE + STATE_HAS_HUFFMAN_TABLE] = 1;
}
