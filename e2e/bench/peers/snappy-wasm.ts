import init, { compress_raw, decompress_raw } from 'snappy-wasm';

await init();

export { compress_raw as compressRaw, decompress_raw as decompressRaw };
