/** libzstd from npm, ready to call. It must be started only once: a second `init` swaps its memory under running tests. */
import { init } from '@bokuweb/zstd-wasm';

// The package outlives `vi.resetModules()`, and this module does not.
await (globalThis.libzstdStart ??= init());

export * from '@bokuweb/zstd-wasm';
