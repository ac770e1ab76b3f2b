/** The dictionary format, RFC 8878 §5. */
import { concatBytes, littleEndian } from '../../../core/bytes.ts';
import { DICTIONARY_MAGIC } from '../dictionary.ts';
import {
  INITIAL_REPEAT_OFFSETS,
  LITERAL_LENGTHS,
  MATCH_LENGTHS,
  OFFSETS,
  type SequenceAlphabet,
} from '../sequence-codes.ts';
import { kernels } from './kernels/compiled/tables.ts';
import { DESCRIPTION, HISTOGRAM, MEMORY_END } from './kernels/layout.ts';
import { INDEX_STEP, type Statistics } from './statistics.ts';

/** IDs below the first and from the last on are reserved for a public register. */
const FIRST_FREE_ID = 32768;
const END_OF_FREE_IDS = 2 ** 31;
/** The Huffman builder needs counts that add up to less than 2^23. */
const MOST_LITERALS = 2 ** 22;
/** The repeat offsets must lie inside the content. */
const LEAST_CONTENT_BYTES = Math.max(...INITIAL_REPEAT_OFFSETS);

/** Drops as much from the start of the content as the tables need to fit into `mostBytes`. */
export function writeDictionary(
  content: Uint8Array,
  statistics: Statistics,
  mostBytes: number,
): Uint8Array<ArrayBuffer> {
  const header = concatBytes([
    littleEndian(DICTIONARY_MAGIC, 4),
    littleEndian(idFor(content), 4),
    ...describeTables(statistics),
    ...INITIAL_REPEAT_OFFSETS.map((offset) => littleEndian(offset, 4)),
  ]);
  const excessBytes = Math.max(0, header.length + content.length - mostBytes);
  // Whole steps, so that the positions that were indexed when it was measured still are.
  const kept = content.subarray(Math.ceil(excessBytes / INDEX_STEP) * INDEX_STEP);
  return concatBytes([header, new Uint8Array(Math.max(0, LEAST_CONTENT_BYTES - kept.length)), kept]);
}

/** From an FNV-1a hash, so that different dictionaries are told apart and the same one always gets the same ID. */
function idFor(content: Uint8Array): number {
  const hash = content.reduce((state, byte) => Math.imul(state ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
  return FIRST_FREE_ID + (hash % (END_OF_FREE_IDS - FIRST_FREE_ID));
}

function sum(counts: Uint32Array): number {
  return counts.reduce((total, count) => total + count, 0);
}

function describeTables({ literals, offsets, matchLengths, literalLengths }: Statistics): Uint8Array[] {
  const kernel = kernels.acquire();
  try {
    kernel.reserve(MEMORY_END);
    const { bytes, exports } = kernel;
    const histogram = new Uint32Array(bytes.buffer, HISTOGRAM, literals.length);
    const describeLiterals = (counts: Uint32Array): Uint8Array => {
      histogram.set(counts);
      const end = sum(counts) <= MOST_LITERALS ? exports.describeLiteralCode() : 0;
      // Halving ends at equal counts, which can always be described.
      return end === 0
        ? describeLiterals(counts.map((count) => (count + 1) >>> 1))
        : bytes.slice(DESCRIPTION, end);
    };
    const describeCodes = (counts: Uint32Array, { maxAccuracyLog }: SequenceAlphabet): Uint8Array => {
      histogram.set(counts);
      return bytes.slice(
        DESCRIPTION,
        exports.describeDistribution(counts.length, sum(counts), maxAccuracyLog),
      );
    };
    return [
      describeLiterals(literals),
      describeCodes(offsets, OFFSETS),
      describeCodes(matchLengths, MATCH_LENGTHS),
      describeCodes(literalLengths, LITERAL_LENGTHS),
    ];
  } finally {
    kernels.release(kernel);
  }
}
