/** The output of one deflate stream in the kernel's memory: the history, then what has not yet been handed over. */
import type { Coding } from '../../core/coding.ts';
import type { BitInput } from './bit-input.ts';
import { OUTPUT, OUTPUT_LIMIT } from './kernels/layout.ts';
import type { Workspace } from './workspace.ts';

export type ChecksumName = 'crc32' | 'adler32';

export class Window {
  /** Of the bytes handed over. */
  checksum: number;
  /** A window smaller than the dialect's that the container declares, until a match has passed it. Otherwise 0. */
  declaredBytes = 0;
  private handedBytes = 0;
  private pendingStart: number;
  private readonly windowBytes: number;
  private readonly workspace: Workspace;
  private readonly checksumName: ChecksumName | undefined;

  constructor({ workspace, dialect }: BitInput, dictionary?: Uint8Array, checksumName?: ChecksumName) {
    this.windowBytes = dialect.windowBytes;
    const history = dictionary?.subarray(-this.windowBytes) ?? [];
    workspace.bytes.set(history, OUTPUT);
    this.pendingStart = workspace.output = OUTPUT + history.length;
    this.workspace = workspace;
    this.checksumName = checksumName;
    this.checksum = checksumName === 'adler32' ? 1 : 0;
  }

  get outputBytes(): number {
    return this.handedBytes + this.workspace.output - this.pendingStart;
  }

  /** How far back a match may reach. */
  get historyBytes(): number {
    return Math.min(this.workspace.output - OUTPUT, this.windowBytes);
  }

  get roomBytes(): number {
    return OUTPUT_LIMIT - this.workspace.output;
  }

  append(bytes: Uint8Array): void {
    this.workspace.bytes.set(bytes, this.workspace.output);
    this.workspace.output += bytes.length;
  }

  /** Hands over all new output, and leaves room for more. */
  *flush(): Coding {
    const { workspace, pendingStart, checksumName } = this;
    const end = workspace.output;
    if (end === pendingStart) return;
    if (checksumName) this.checksum = workspace.exports[checksumName](this.checksum, pendingStart, end) >>> 0;
    yield workspace.bytes.subarray(pendingStart, end);
    this.handedBytes += end - pendingStart;
    if (end >= OUTPUT_LIMIT) {
      workspace.bytes.copyWithin(OUTPUT, end - this.windowBytes, end);
      workspace.output = OUTPUT + this.windowBytes;
    }
    this.pendingStart = workspace.output;
  }
}
