import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { outputLimitError } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import type { Trace } from '../../structure/trace.ts';
import { decodeBlock, possibleContentBytes } from './block-decoder.ts';
import { traceBlock } from './block-trace.ts';
import { MAX_BLOCK_BYTES } from './constants.ts';
import { RAW_BLOCK } from './parts.ts';

/** All of the input, unless its content would be over the caller's limit. */
export function* readRawBlock(input: Input, { maxOutputSize = Infinity }: Settings): Coding<Uint8Array> {
  const { bitOffset } = input;
  const block = yield* input.readAll(MAX_BLOCK_BYTES, 'A raw Snappy block');
  if (possibleContentBytes(block) > maxOutputSize) throw outputLimitError(maxOutputSize, bitOffset);
  return block;
}

export function* decodeRaw(input: Input, settings: Settings, trace?: Trace): Coding {
  const { offset } = input;
  const block = yield* readRawBlock(input, settings);
  trace?.tokens({
    type: RAW_BLOCK,
    style: 'compressed',
    variant: 'compressed',
    startBit: offset * 8,
    describe: (blockTrace) => traceBlock(blockTrace, block, { offset }),
  });
  yield { kind: 'expect-output', byteCount: possibleContentBytes(block) };
  yield* decodeBlock(block, { offset });
}
