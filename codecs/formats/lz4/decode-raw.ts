/** A raw block: sequences alone, with no header, size or checksum (LZ4 Block Format). */
import type { Coding } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import type { Trace } from '../../structure/trace.ts';
import { adviseOnDictionary, BlockDecoder } from './block-decoder.ts';
import { traceSequences } from './block-trace.ts';
import { MAX_RAW_BLOCK_BYTES } from './constants.ts';
import { RAW_BLOCK } from './parts.ts';

export interface RawBlockOptions {
  /** The exact size of the content, if it is known. */
  size?: number;
  dictionary?: Uint8Array;
  trace?: Trace;
}

export function* decodeRaw(input: Input, settings: Settings, trace?: Trace): Coding {
  const { offset } = input;
  const block = yield* input.readAll(MAX_RAW_BLOCK_BYTES, 'A raw LZ4 block');
  if (settings.size !== undefined) yield { kind: 'expect-output', byteCount: settings.size };
  yield* decodeRawBlock(block, offset, { size: settings.size, dictionary: settings.dictionaries[0], trace });
}

/** Decodes a block that lies at `offset` in its file, and returns the size of its content. */
export function* decodeRawBlock(
  block: Uint8Array,
  offset: number,
  { size, dictionary, trace }: RawBlockOptions = {},
): Coding<number> {
  const blocks = new BlockDecoder();
  try {
    blocks.restart(dictionary);
    const { historyBytes } = blocks;
    trace?.startHistory(dictionary);
    trace?.tokens({
      type: RAW_BLOCK,
      style: 'compressed',
      variant: 'compressed',
      startBit: offset * 8,
      describe: (blockTrace) => traceSequences(blockTrace, block, offset, historyBytes, size ?? Infinity),
    });
    blocks.load(Input.of(block, offset), block.length);
    const contentBytes = yield* blocks.decode({
      maxContentBytes: size ?? Infinity,
      limitSource: 'given as its size',
      cutCode: 'truncated',
      dictionaryAdvice: adviseOnDictionary(dictionary),
    });
    if (size !== undefined && contentBytes < size) {
      const reason = `The block decodes to ${count(contentBytes, 'byte')}, but its size was given as ${size}`;
      throw new CodecError('truncated', reason, (offset + block.length) * 8);
    }
    return contentBytes;
  } finally {
    blocks.release();
  }
}
