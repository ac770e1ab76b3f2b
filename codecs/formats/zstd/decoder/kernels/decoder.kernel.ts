export {
  xxh64DigestFrom,
  xxh64DigestLow,
  xxh64Reset,
  xxh64Update,
} from '../../../../checksums/kernels/xxh64.ts';
export { executeSequences } from './execute.ts';
export { buildFseTable } from './fse-table.ts';
export { buildHuffmanTable, decodeFourHuffmanStreams, decodeOneHuffmanStream } from './huffman.ts';
export { decodeSequences, decodeSequencesTraced } from './sequences.ts';
