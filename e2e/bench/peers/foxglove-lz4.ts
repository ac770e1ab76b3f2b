import decompressFrame from '@foxglove/wasm-lz4';

let borrower: ((piece: Uint8Array) => void) | undefined;

// The package copies its result out through Node's Buffer. This supplies that one copy, at the speed of `set`.
Object.assign(globalThis, {
  Buffer: {
    allocUnsafe: (byteCount: number) => (borrower ? undefined : new Uint8Array(byteCount)),
    from: (memory: ArrayBuffer) => ({
      copy(target: Uint8Array, targetStart: number, start: number, end: number) {
        const result = new Uint8Array(memory, start, end - start);
        if (borrower) borrower(result);
        else target.set(result, targetStart);
      },
    }),
  },
});
await decompressFrame.isLoaded;

export { decompressFrame };

/** Shows `take` the result where it lies in the package's memory, so that nothing is allocated or copied. */
export function lendFrame(frame: Uint8Array, originalBytes: number, take: (piece: Uint8Array) => void): void {
  borrower = take;
  try {
    decompressFrame(frame, originalBytes);
  } finally {
    borrower = undefined;
  }
}
