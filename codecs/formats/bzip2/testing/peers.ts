/** libbzip2, as two packages build it. */
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

const foxglove = await require('@foxglove/wasm-bz2').init();

// The module is its own `then` result, so awaiting it bare would never end.
const { library } = await new Promise((resolve) => {
  require('libbzip2-wasm')().then((library) => resolve({ library }));
});

export function peerCompress(data, level = 9) {
  const { error, output } = library.compressBZ2(data, level, 30);
  if (error !== 0) throw new Error(`libbzip2-wasm failed with code ${error}`);
  return output.slice();
}

export const peerDecompress = (file, originalBytes) => foxglove.decompress(file, originalBytes + 1);
