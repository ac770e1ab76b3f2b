import { MiB } from '../../../core/limits.ts';
import { WINDOW_SLACK_BYTES } from '../../../lz/kernels/layout.ts';

/** Sliding copies a window's worth of bytes, so there is at least this much room to fill between slides. */
const LEAST_SPARE_BYTES = 4 * MiB;

/**
 * Where the recent input lies in a kernel's memory: one stretch, oldest byte first, that slides down when it is full.
 * Addresses therefore stay small however long the input is.
 */
export class Window {
  readonly start: number;
  /** The address after the newest byte. */
  end: number;
  /** The first address that the window leaves free. */
  readonly memoryEnd: number;
  private readonly historyBytes: number;
  private readonly capacityBytes: number;

  /** `contentBytes` is how much will ever be added, if that is known. */
  constructor(address: number, historyBytes: number, contentBytes = Infinity) {
    this.start = this.end = address + WINDOW_SLACK_BYTES;
    this.historyBytes = historyBytes;
    this.capacityBytes = Math.min(contentBytes, historyBytes + Math.max(historyBytes, LEAST_SPARE_BYTES));
    this.memoryEnd = this.start + this.capacityBytes + WINDOW_SLACK_BYTES;
  }

  /** Makes room for a block, keeping a full history. Returns how far the content moved down. */
  makeRoom(memory: Uint8Array, byteCount: number): number {
    if (this.end + byteCount <= this.start + this.capacityBytes) return 0;
    const shiftBytes = this.end - this.historyBytes - this.start;
    memory.copyWithin(this.start, this.start + shiftBytes, this.end);
    this.end -= shiftBytes;
    return shiftBytes;
  }
}
