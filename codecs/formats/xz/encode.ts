import type { Coder } from '../../core/coder.ts';
import { BUFFER_BYTES, loadLiblzma, LzmaStream } from '../../libraries/liblzma.ts';
import { slicesOf } from '../../libraries/slices.ts';
import { BlockEncoder } from './block-encoder.ts';
import type { BlockRecord } from './block.ts';
import { blockBytesOf, checkIdOf } from './options.ts';
import { indexAndFooter, streamHeader } from './stream-writer.ts';

export async function loadEncoder(): Promise<Coder> {
  const library = await loadLiblzma();
  return function* (input, settings) {
    const stream = LzmaStream.acquire(library);
    const records: BlockRecord[] = [];
    let block: BlockEncoder | undefined;
    try {
      yield streamHeader(checkIdOf(settings));
      yield* slicesOf(input, BUFFER_BYTES, function* (slice, after) {
        // After a flush, a slice can lie across the end of a block.
        for (let rest = slice; rest.length > 0 || block;) {
          block ??= new BlockEncoder(stream, settings, input.totalBytes);
          const roomBytes = blockBytesOf(settings) - block.contentBytes;
          if (after !== 'end' && rest.length < roomBytes) return yield* block.add(rest, after);
          records.push(yield* block.finish(rest.subarray(0, roomBytes)));
          rest = rest.subarray(roomBytes);
          block = undefined;
        }
      });
      yield indexAndFooter(records, checkIdOf(settings));
    } finally {
      stream.release();
    }
  };
}
