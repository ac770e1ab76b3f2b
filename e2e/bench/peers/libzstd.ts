import { init } from '@bokuweb/zstd-wasm';

await init();

export * from '@bokuweb/zstd-wasm';
