import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import type { Trace } from '../../structure/trace.ts';
import { BlockDecoder } from './decoder/block-decoder.ts';
import { FileReader, type Helpers } from './decoder/file-reader.ts';

export function decode(input: Input, settings: Settings, trace?: Trace): Coding {
  trace?.setBitOrder('msb');
  return decodeFile(input, settings, { inspection: trace && { trace, file: input.peek(input.available) } });
}

export function* decodeFile(input: Input, settings: Settings, helpers: Helpers): Coding {
  const blocks = new BlockDecoder(input);
  try {
    yield* new FileReader(blocks, settings, helpers).read();
  } finally {
    blocks.release();
  }
}
