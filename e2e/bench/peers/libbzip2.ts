// @ts-expect-error The package has no types.
import createModule from 'libbzip2-wasm';

interface Outcome {
  error: number;
  /** A view of the module's memory. */
  output: Uint8Array;
}

interface Library {
  compressBZ2(data: Uint8Array, level: number, workFactor: number): Outcome;
}

/** libbzip2's default: how much repetition its first sort puts up with. */
const WORK_FACTOR = 30;

// The module is its own `then` result, so awaiting it bare would never end.
const { library } = await new Promise<{ library: Library }>((resolve) => {
  (createModule as () => { then(ready: (library: Library) => void): void })().then((library) =>
    resolve({ library }),
  );
});

export function libbzip2Compress(data: Uint8Array, level: number): Uint8Array {
  const { error, output } = library.compressBZ2(data, level, WORK_FACTOR);
  if (error !== 0) throw new Error(`libbzip2-wasm failed with code ${error}`);
  return output.slice();
}
