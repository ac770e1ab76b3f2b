import { CodecError } from './errors.ts';
import { MiB } from './limits.ts';

const PAGE_BYTES = 65536;
/** WebAssembly memory cannot shrink, so an instance that grew past this is dropped instead of kept for reuse. */
export const LARGEST_KEPT_BYTES = 192 * MiB;
const MOST_KEPT_INSTANCES = 2;

/** One instance of a compiled kernel module, and its memory. */
export class Kernel<Exports> {
  readonly exports: Exports;
  /** All of the memory. `reserve` replaces it, so do not keep it or views of it across that call. */
  bytes: Uint8Array;
  private readonly memory: WebAssembly.Memory;

  constructor(module: WebAssembly.Module) {
    const { exports } = new WebAssembly.Instance(module);
    this.exports = exports as Exports;
    this.memory = exports.memory as WebAssembly.Memory;
    this.bytes = new Uint8Array(this.memory.buffer);
  }

  /** Grows the memory until every address below `endAddress` exists. Reused memory is not cleared. */
  reserve(endAddress: number): void {
    if (endAddress <= this.bytes.length) return;
    try {
      this.memory.grow(Math.ceil((endAddress - this.bytes.length) / PAGE_BYTES));
    } catch {
      throw new CodecError(
        'limit',
        `This job needs ${Math.ceil(endAddress / MiB)} MiB of memory, which is more than can be had`,
      );
    }
    this.bytes = new Uint8Array(this.memory.buffer);
  }
}

/** Compiles a module on first use and lends out instances: one to each running job, reused by the next. */
export class KernelPool<Exports> {
  private readonly base64: string;
  private module: WebAssembly.Module | undefined;
  private readonly idle: Kernel<Exports>[] = [];

  constructor(base64: string) {
    this.base64 = base64;
  }

  acquire(): Kernel<Exports> {
    this.module ??= new WebAssembly.Module(decodeBase64(this.base64));
    return this.idle.pop() ?? new Kernel(this.module);
  }

  release(kernel: Kernel<Exports>): void {
    if (kernel.bytes.length <= LARGEST_KEPT_BYTES && this.idle.length < MOST_KEPT_INSTANCES)
      this.idle.push(kernel);
  }
}

function decodeBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
