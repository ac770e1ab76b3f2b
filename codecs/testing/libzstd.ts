/** libzstd from npm, ready to call. It must be started only once: a second `init` swaps its memory under running tests. */
import { init } from '@bokuweb/zstd-wasm';

await init();

export * from '@bokuweb/zstd-wasm';
