import decompressFrame from '@foxglove/wasm-lz4';

// The package copies its result out through Node's Buffer. This supplies that one copy, at the speed of `set`.
Object.assign(globalThis, {
  Buffer: {
    allocUnsafe: (byteCount: number) => new Uint8Array(byteCount),
    from: (memory: ArrayBuffer) => ({
      copy: (target: Uint8Array, targetStart: number, start: number, end: number) =>
        target.set(new Uint8Array(memory, start, end - start), targetStart),
    }),
  },
});
await decompressFrame.isLoaded;

export { decompressFrame };
