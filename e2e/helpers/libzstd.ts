import { init } from '@bokuweb/zstd-wasm';

// Once for each process: a second `init` resolves at once, and then swaps the module under a running call.
await init();

export { compress as libzstd } from '@bokuweb/zstd-wasm';
