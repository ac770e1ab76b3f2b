import { brotliDecode } from 'brotli-lib/decode';
import { brotliEncode } from 'brotli-lib/encode';
import loadingDecoder from 'brotli-dec-wasm';
import loadingWasm from 'brotli-wasm';

export const brotliLib = { decode: brotliDecode, encode: brotliEncode };
export const brotliDecWasm = await loadingDecoder;
export const brotliWasm = await loadingWasm;
