/** Starting a job and writing its blocks. Memory is laid out alike for every job of a frame, wherever it runs. */
import { MAX_HUFFMAN_BITS } from '../constants.ts';
import type { EntropyState } from '../decoder/entropy-state.ts';
import type { Dictionary } from '../dictionary.ts';
import { BlockEncoder } from './block-encoder.ts';
import type { EncoderKernel } from './encoder-kernel.ts';
import { loadedBytesOf, type FramePlan } from './frame-plan.ts';
import { LONG_MATCH_STORE_BYTES } from './kernels/frame/layout.ts';
import { WORDS_PER_MATCH } from './long-matcher.ts';

/** A later job cannot know what the one before it leaves a decoder with. */
const UNKNOWN_ENTROPY_STATE: EntropyState = { repeatOffsets: [0, 0, 0] };

function newEncoder(kernel: EncoderKernel, plan: FramePlan): BlockEncoder {
  const reservedBytes = plan.long ? LONG_MATCH_STORE_BYTES : 0;
  return new BlockEncoder(kernel, plan.parameters, loadedBytesOf(plan), { reservedBytes });
}

/** The zstd tool has written dictionaries with a 12-bit Huffman code, which is longer than the format allows. */
export function reusableEntropy({ entropy }: Dictionary): Readonly<EntropyState> {
  const { huffman, ...withoutHuffman } = entropy;
  return huffman && huffman.maxBits > MAX_HUFFMAN_BITS ? withoutHuffman : entropy;
}

export function loadDictionary(blocks: BlockEncoder, dictionary: Dictionary): void {
  blocks.setEntropyState(reusableEntropy(dictionary));
  blocks.loadPrefix(dictionary.content);
}

export function startFirstJob(kernel: EncoderKernel, plan: FramePlan, dictionary?: Dictionary): BlockEncoder {
  const blocks = newEncoder(kernel, plan);
  if (dictionary) loadDictionary(blocks, dictionary);
  return blocks;
}

/** `overlap` may be a view of the window of the job before, in the same kernel. */
export function startLaterJob(kernel: EncoderKernel, plan: FramePlan, overlap: Uint8Array): BlockEncoder {
  const blocks = newEncoder(kernel, plan);
  blocks.setEntropyState(UNKNOWN_ENTROPY_STATE);
  blocks.loadPrefix(overlap);
  return blocks;
}

/** Like `BlockEncoder.write`, with long matches as `LongMatcher.find` gives them. */
export function writeAround(
  longMatches: Uint32Array | undefined,
  blocks: BlockEncoder,
  output: number,
  start: number,
  isLast: boolean,
): number {
  if (!longMatches?.length) return blocks.write(output, start, isLast);
  const store = new Uint32Array(blocks.kernel.bytes.buffer, blocks.reserved, longMatches.length);
  store.set(longMatches);
  for (let word = 0; word < store.length; word += WORDS_PER_MATCH) store[word] += start;
  return blocks.write(output, start, isLast, {
    first: blocks.reserved,
    end: blocks.reserved + store.byteLength,
  });
}
