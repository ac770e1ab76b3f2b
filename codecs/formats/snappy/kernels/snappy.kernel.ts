export * from './decoder.ts';
export { encodeElements } from './encoder.ts';
