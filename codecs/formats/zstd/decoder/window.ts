import { MiB } from '../../../core/limits.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { HISTORY, SLACK_BYTES } from './kernels/layout.ts';
import type { Workspace } from './workspace.ts';

/** Output gathers beyond the window before the window is moved down; the more, the rarer that copy. */
const LEAST_SURPLUS_BYTES = 8 * MiB;
const MOST_SURPLUS_BYTES = 256 * MiB;

/**
 * What matches can copy from, in one piece at HISTORY: the dictionary's content, then the frame's output. Memory is
 * taken as output is produced, never on the word of the frame header.
 */
export class Window {
  /** The bytes held. The next block is written after them. */
  length = 0;
  private readonly workspace: Workspace;
  private windowBytes = 0;
  private frameBytes = 0;
  /** The dictionary content that still lies at the start from an earlier frame. */
  private residentContent: Uint8Array | undefined;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  startFrame(windowBytes: number, content: Uint8Array | undefined): void {
    this.windowBytes = windowBytes;
    this.frameBytes = 0;
    this.length = content?.length ?? 0;
    if (content && content !== this.residentContent) {
      this.workspace.reserve(HISTORY + content.length);
      this.workspace.kernel.bytes.set(content, HISTORY);
    }
    this.residentContent = content;
  }

  /** Makes room for one block and returns its address. */
  prepareBlock(): number {
    const { windowBytes, workspace } = this;
    const surplusBytes = Math.min(Math.max(windowBytes, LEAST_SURPLUS_BYTES), MOST_SURPLUS_BYTES);
    // All of the dictionary stays in reach until the output has outgrown the window, RFC 8878 §5.
    if (this.frameBytes > windowBytes && this.length > windowBytes + surplusBytes) {
      workspace.kernel.bytes.copyWithin(HISTORY, HISTORY + this.length - windowBytes, HISTORY + this.length);
      this.length = windowBytes;
      this.residentContent = undefined;
    }
    const neededEnd = HISTORY + this.length + MAX_BLOCK_BYTES + SLACK_BYTES;
    // Growing by an eighth keeps the number of times small; pages that are never written cost nothing.
    if (neededEnd > workspace.kernel.bytes.length) workspace.reserve(neededEnd + Math.floor(this.length / 8));
    return HISTORY + this.length;
  }

  /** Takes in the block that was just written, and returns a view of it. */
  commitBlock(byteCount: number): Uint8Array {
    const start = HISTORY + this.length;
    this.length += byteCount;
    this.frameBytes += byteCount;
    return this.workspace.kernel.bytes.subarray(start, start + byteCount);
  }
}
