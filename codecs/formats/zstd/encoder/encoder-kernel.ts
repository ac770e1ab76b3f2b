/** Lends out kernel instances with the format's constant tables already in place. */
import type { Kernel } from '../../../core/kernel.ts';
import { FSE_ACCURACY_LOG, FSE_SHARES, FSE_SYMBOL_COUNT } from '../../../entropy/kernels/layout.ts';
import {
  LITERAL_LENGTHS,
  MATCH_LENGTHS,
  SEQUENCE_ALPHABETS,
  type SequenceAlphabet,
} from '../sequence-codes.ts';
import { kernels, type Exports } from './kernels/compiled/encoder.ts';
import {
  CODE_TABLE_BYTES,
  LISTED_LENGTHS,
  LITERAL_LENGTH_CODES,
  MATCH_LENGTH_CODES,
  MATCH_TABLES,
  MAX_ACCURACY_LOGS,
  PREDEFINED_TABLES,
} from './kernels/layout.ts';

export type EncoderKernel = Kernel<Exports>;

const prepared = new WeakSet<EncoderKernel>();

export function acquireKernel(): EncoderKernel {
  const kernel = kernels.acquire();
  if (!prepared.has(kernel)) {
    kernel.reserve(MATCH_TABLES);
    writePredefinedTables(kernel);
    listLengthCodes(kernel, LITERAL_LENGTH_CODES, LITERAL_LENGTHS);
    listLengthCodes(kernel, MATCH_LENGTH_CODES, MATCH_LENGTHS);
    prepared.add(kernel);
  }
  return kernel;
}

export function releaseKernel(kernel: EncoderKernel): void {
  kernels.release(kernel);
}

/** `shares` has each symbol's count of states, or -1 for less than one. */
export function writeFseTable(
  { bytes, exports }: EncoderKernel,
  table: number,
  accuracyLog: number,
  shares: readonly number[],
): void {
  const memory = new DataView(bytes.buffer);
  memory.setInt32(table + FSE_ACCURACY_LOG, accuracyLog, true);
  memory.setInt32(table + FSE_SYMBOL_COUNT, shares.length, true);
  shares.forEach((share, code) => memory.setInt16(table + FSE_SHARES + 2 * code, share, true));
  exports.buildFseTable(table);
}

function writePredefinedTables(kernel: EncoderKernel): void {
  SEQUENCE_ALPHABETS.forEach(({ maxAccuracyLog, predefinedAccuracyLog, predefinedCounts }, alphabet) => {
    kernel.bytes[MAX_ACCURACY_LOGS + alphabet] = maxAccuracyLog;
    writeFseTable(
      kernel,
      PREDEFINED_TABLES + alphabet * CODE_TABLE_BYTES,
      predefinedAccuracyLog,
      predefinedCounts,
    );
  });
}

function listLengthCodes(
  { bytes }: EncoderKernel,
  address: number,
  { baselines, extraBits }: SequenceAlphabet,
): void {
  const entries = new Uint32Array(bytes.buffer, address, LISTED_LENGTHS);
  for (let length = baselines[0], code = 0; length < LISTED_LENGTHS; length++) {
    if (length === baselines[code + 1]) code++;
    entries[length] = code | (extraBits[code] << 8) | ((length - baselines[code]) << 16);
  }
}
