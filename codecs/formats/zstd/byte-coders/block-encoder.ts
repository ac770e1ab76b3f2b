/** A table description and its stream, for data with at least two byte values and a table with room for them. */
import { concatBytes } from '../../../core/bytes.ts';
import type { Kernel } from '../../../core/kernel.ts';
import { MAX_FSE_ACCURACY_LOG } from '../../../entropy/kernels/layout.ts';
import { STREAM_SLACK_BYTES } from './byte-coders.ts';
import { kernels, type Exports } from './kernels/compiled/byte-coders.ts';
import { DESCRIPTION, INPUT, TABLE } from './kernels/layout.ts';

/** Undefined if zstd has no way to describe the code. */
export function writeHuffmanBlock(data: Uint8Array, maxBits: number): Uint8Array<ArrayBuffer> | undefined {
  return withInput(data, ({ bytes, exports }, end) => {
    const descriptionEnd = exports.buildHuffman(end, maxBits);
    if (descriptionEnd === 0) return undefined;
    return concatBytes([
      bytes.subarray(DESCRIPTION, descriptionEnd),
      bytes.subarray(end, exports.writeHuffman(end)),
    ]);
  });
}

/** Without a `tableLog`, the table is fitted to the data. */
export function writeFseBlock(
  data: Uint8Array,
  valueCount: number,
  tableLog?: number,
): Uint8Array<ArrayBuffer> {
  return withInput(data, ({ bytes, exports }, end) => {
    const accuracyLog = tableLog ?? exports.chooseAccuracyLog(data.length, valueCount, MAX_FSE_ACCURACY_LOG);
    const description = bytes.subarray(DESCRIPTION, exports.buildFse(end, accuracyLog));
    return concatBytes([
      description,
      bytes.subarray(end, exports.writeInterleavedFse(end, TABLE, INPUT, data.length)),
    ]);
  });
}

/** `end` is where the input ends in the kernel, with room for a stream after it. */
function withInput<Result>(
  data: Uint8Array,
  write: (kernel: Kernel<Exports>, end: number) => Result,
): Result {
  const kernel = kernels.acquire();
  try {
    const end = INPUT + data.length;
    kernel.reserve(end + Math.ceil((data.length * MAX_FSE_ACCURACY_LOG) / 8) + STREAM_SLACK_BYTES);
    kernel.bytes.set(data, INPUT);
    return write(kernel, end);
  } finally {
    kernels.release(kernel);
  }
}
