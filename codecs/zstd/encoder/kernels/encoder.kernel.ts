export { buildFseTable } from '../../../entropy/kernels/fse-encoder.ts';
export { assignHuffmanCodes } from '../../../entropy/kernels/huffman-code.ts';
export { matchEndOf, matchStartOf } from '../../../lz/kernels/matches.ts';
export { parseDoubleFast } from '../../../lz/kernels/double-fast.ts';
export { parseFast } from '../../../lz/kernels/fast.ts';
export { fillTaggedTable, slideTaggedTable, undoTaggedTable } from '../../../lz/kernels/tagged-table.ts';
export { writeBlock } from './block.ts';
export { repeatOffset, resetEntropyState } from './entropy-state.ts';
export * from './frame/index.ts';
