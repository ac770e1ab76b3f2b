export * from './decoder.ts';
export { compressFast } from './fast-parser.ts';
export { compressOptimal } from './optimal-parser.ts';
