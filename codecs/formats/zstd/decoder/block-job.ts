import type { BitReader } from '../../../bits/bit-reader.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import type { EntropyState } from './entropy-state.ts';
import { BLOCK } from './kernels/layout.ts';
import type { Leniency } from './leniency.ts';
import type { Workspace } from './workspace.ts';

/** What both sections of a compressed block are decoded with. */
export interface BlockJob {
  workspace: Workspace;
  /** The block's content, which has also been copied to BLOCK. */
  bits: BitReader;
  /** Updated for the next block. */
  entropy: EntropyState;
  maxBlockBytes: number;
  /** How far back a match at the block's first byte can reach. */
  historyBytes: number;
  /** Absent when a block is decoded again for Inspect. */
  leniency?: Leniency;
  trace?: BlockTrace;
}

export const MAY_NEED_DICTIONARY =
  'The file is damaged, or needs a dictionary (for a patch, the old file) that it does not name';

/** The address in the kernel's memory, counted in bits, of a bit of the file. */
export function memoryBit(job: BlockJob, fileBit: number): number {
  return fileBit - job.bits.startBit + BLOCK * 8;
}

export function fileBit(job: BlockJob, bitInMemory: number): number {
  return bitInMemory - BLOCK * 8 + job.bits.startBit;
}
