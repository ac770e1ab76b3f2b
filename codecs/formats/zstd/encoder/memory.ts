/** Where one job's variable areas lie in the kernel's memory. Working this out needs no kernel. */
import { BLOCK_ATTEMPT_BYTES, MATCH_TABLES, STATE_BYTES } from './kernels/layout.ts';
import { windowBytesOf, type Parameters } from './parameters.ts';
import { STRATEGIES } from './strategies/index.ts';
import { Window } from './window.ts';

export interface MemoryOptions {
  /** A region for the caller's own use. It is not cleared. */
  reservedBytes?: number;
  /** Leaves room for `BlockEncoder.snapshot`. */
  keepsSnapshot?: boolean;
}

/** The addresses, in ascending order. The strategy's tables start at `MATCH_TABLES`. */
export interface MemoryPlan {
  tablesEnd: number;
  scratch: number;
  /** A copy of the tables, and then one of the entropy state. */
  snapshot: number;
  reserved: number;
  window: Window;
}

function alignToCacheLine(address: number): number {
  return Math.ceil(address / 64) * 64;
}

/** `contentBytes` is how much will be loaded, any prefix included, if that is known. */
export function planMemory(
  parameters: Parameters,
  contentBytes?: number,
  { reservedBytes = 0, keepsSnapshot = false }: MemoryOptions = {},
): MemoryPlan {
  const strategy = STRATEGIES[parameters.strategy];
  const tableBytes = strategy.tableBytes(parameters);
  const tablesEnd = MATCH_TABLES + tableBytes;
  const scratch = alignToCacheLine(tablesEnd);
  const snapshot = alignToCacheLine(scratch + (strategy.scratchBytes?.(parameters) ?? 0));
  const reserved = alignToCacheLine(snapshot + (keepsSnapshot ? tableBytes + STATE_BYTES : 0));
  const windowAddress = alignToCacheLine(reserved + reservedBytes);
  const window = new Window(windowAddress, windowBytesOf(parameters.windowLog), contentBytes);
  return { tablesEnd, scratch, snapshot, reserved, window };
}

/** All the kernel memory that one encoder needs, with room for one block of output. */
export function encoderMemoryBytes(
  parameters: Parameters,
  contentBytes?: number,
  options?: MemoryOptions,
): number {
  return planMemory(parameters, contentBytes, options).window.memoryEnd + BLOCK_ATTEMPT_BYTES;
}
