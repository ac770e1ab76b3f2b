/**
 * Indexing a dictionary takes far longer than encoding a small input, so encoders that have done it are kept, each with
 * a kernel of its own. A caller may fill its array with other content at any time, so they are matched by content.
 */
import { KiB, MiB } from '../../../core/limits.ts';
import type { EntropyState } from '../decoder/entropy-state.ts';
import type { Dictionary } from '../dictionary.ts';
import { BlockEncoder } from './block-encoder.ts';
import { acquireKernel, releaseKernel } from './encoder-kernel.ts';
import type { FramePlan } from './frame-plan.ts';
import { loadDictionary } from './job-encoder.ts';
import { windowBytesOf, type Parameters } from './parameters.ts';

const LARGEST_SMALL_INPUT_BYTES = 128 * KiB;
const LARGEST_PREPARED_BYTES = 4 * MiB;
const MOST_KEPT_ENCODERS = 6;
/** The latest encoder is kept whatever its size. */
const MOST_KEPT_BYTES = 96 * MiB;

export interface PreparedEncoder {
  readonly blocks: BlockEncoder;
  /** `parseDictionary` gives the same object only for as long as the tables are the same. */
  readonly entropy: Readonly<EntropyState>;
  readonly contentBytes: number;
}

/** Those not in use, the most recent first. */
const idle: PreparedEncoder[] = [];

/** It depends on the plan alone, so that output never depends on earlier calls. */
export function isWorthPreparing({
  contentBytes = Infinity,
  dictionaryBytes,
  parameters,
  long,
}: FramePlan): boolean {
  const largestBytes = Math.min(LARGEST_PREPARED_BYTES, windowBytesOf(parameters.windowLog));
  return !long && contentBytes <= LARGEST_SMALL_INPUT_BYTES && dictionaryBytes <= largestBytes;
}

function areSameParameters(first: Parameters, second: Parameters): boolean {
  for (const key in first) {
    if (first[key as keyof Parameters] !== second[key as keyof Parameters]) return false;
  }
  return true;
}

function holds({ blocks, entropy, contentBytes }: PreparedEncoder, dictionary: Dictionary): boolean {
  if (entropy !== dictionary.entropy || contentBytes !== dictionary.content.length) return false;
  // Copying the content in to compare it there is several times as fast as a loop in JavaScript.
  const { kernel, memoryEnd, windowStart } = blocks;
  kernel.reserve(memoryEnd + contentBytes);
  kernel.bytes.set(dictionary.content, memoryEnd);
  return Boolean(kernel.exports.areBytesEqual(windowStart, memoryEnd, contentBytes));
}

/** An encoder that has just loaded the dictionary. Give it back with `releasePrepared`. */
export function acquirePrepared(dictionary: Dictionary, parameters: Parameters): PreparedEncoder {
  const index = idle.findIndex(
    (kept) => areSameParameters(kept.blocks.parameters, parameters) && holds(kept, dictionary),
  );
  if (index >= 0) return idle.splice(index, 1)[0];

  const contentBytes = dictionary.content.length;
  const loadedBytes = contentBytes + LARGEST_SMALL_INPUT_BYTES;
  const blocks = new BlockEncoder(acquireKernel(), parameters, loadedBytes, { keepsSnapshot: true });
  loadDictionary(blocks, dictionary);
  blocks.snapshot();
  return { blocks, entropy: dictionary.entropy, contentBytes };
}

export function releasePrepared(prepared: PreparedEncoder): void {
  if (!prepared.blocks.restore()) return releaseKernel(prepared.blocks.kernel);
  idle.unshift(prepared);
  let keptBytes = prepared.blocks.memoryEnd;
  let keptCount = 1;
  for (; keptCount < Math.min(idle.length, MOST_KEPT_ENCODERS); keptCount++) {
    keptBytes += idle[keptCount].blocks.memoryEnd;
    if (keptBytes > MOST_KEPT_BYTES) break;
  }
  if (keptCount < idle.length) for (const { blocks } of idle.splice(keptCount)) releaseKernel(blocks.kernel);
}
