import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import { BlockEncoder } from './encoder/block-encoder.ts';
import { StreamWriter } from './encoder/stream-writer.ts';

/** Writes one stream. A flush ends it and starts another, since only a stream's end pads a block's last bits to a byte. */
export function* encode(input: Input, { level }: Settings): Coding {
  const blocks = new BlockEncoder(level);
  try {
    let hasWritten = false;
    do {
      let stream: StreamWriter | undefined;
      while (yield* blocks.gather(input)) yield (stream ??= new StreamWriter(level)).add(blocks.encode());
      if (stream) {
        yield stream.end();
        hasWritten = true;
      }
      input.flushRequested = false;
    } while (!input.ended || input.available > 0);
    if (!hasWritten) yield new StreamWriter(level).end();
  } finally {
    blocks.release();
  }
}
