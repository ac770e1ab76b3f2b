/** The worker's side of spilling. A worker serves one call at a time. */
import { describeBytes } from '../../../codecs/core/units.ts';
import { openSpillFolder } from './folder.ts';

/** Only workers have this API, so the DOM's types lack it. */
interface SyncAccessHandle {
  write(bytes: Uint8Array, options: { at: number }): number;
  close(): void;
}
type WorkerFileHandle = FileSystemFileHandle & { createSyncAccessHandle(): Promise<SyncAccessHandle> };

let call: { prefix: string | undefined; opened: SpillFile[] } | undefined;

export class SpillFile {
  finished: File | undefined;
  private sizeBytes = 0;
  private readonly handle: FileSystemFileHandle;
  private readonly access: SyncAccessHandle;

  constructor(handle: FileSystemFileHandle, access: SyncAccessHandle) {
    this.handle = handle;
    this.access = access;
  }

  write(bytes: Uint8Array): void {
    let writtenBytes: number;
    try {
      writtenBytes = this.access.write(bytes, { at: this.sizeBytes });
    } catch (cause) {
      throw this.diskFull(cause);
    }
    // Some browsers report a full disk by the count alone.
    if (writtenBytes !== bytes.length) throw this.diskFull();
    this.sizeBytes += writtenBytes;
  }

  async finish(): Promise<File> {
    this.close();
    const file = await this.handle.getFile();
    if (file.size !== this.sizeBytes) throw this.diskFull();
    return (this.finished = file);
  }

  close(): void {
    this.access.close();
  }

  private diskFull(cause?: unknown): Error {
    const isOtherFault = cause instanceof Error && cause.name !== 'QuotaExceededError';
    const reason = isOtherFault
      ? `The disk is full or cannot be written (${cause.message})`
      : 'The disk is full, or the browser allows this site no more of it';
    const advice = 'Free some space or remove other results, then retry. Private windows have less room';
    return new Error(`${reason}: writing stopped after ${describeBytes(this.sizeBytes)}. ${advice}`, {
      cause,
    });
  }
}

/** Runs a call whose files have names that begin with `prefix`. Without one, it may not spill. */
export async function withSpilling<Result>(
  prefix: string | undefined,
  run: () => Result,
): Promise<{ result: Awaited<Result>; spilled: File[] }> {
  const opened: SpillFile[] = [];
  call = { prefix, opened };
  try {
    return { result: await run(), spilled: opened.flatMap((file) => file.finished ?? []) };
  } finally {
    call = undefined;
    opened.forEach((file) => file.close()); // An open file cannot be removed.
  }
}

/** Undefined where spilling is not possible. */
export async function createSpillFile(): Promise<SpillFile | undefined> {
  if (!call?.prefix) return undefined;
  const { prefix, opened } = call;
  const folder = await openSpillFolder();
  if (!folder) return undefined;
  try {
    const handle = (await folder.getFileHandle(prefix + opened.length, { create: true })) as WorkerFileHandle;
    const file = new SpillFile(handle, await handle.createSyncAccessHandle());
    opened.push(file);
    return file;
  } catch {
    return undefined;
  }
}
