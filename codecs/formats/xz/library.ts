/** liblzma's `lzma_stream` interface, over the WebAssembly build from the node-liblzma package. */
import { readVarint } from '../../bits/varint.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import { KiB, MiB } from '../../core/limits.ts';
import { fromBase64 } from '../../libraries/base64.ts';

/** `lzma_ret` and `lzma_action`. */
export const OK = 0;
export const STREAM_END = 1;
export const UNSUPPORTED_CHECK = 3;
export const MEMORY_ERROR = 5;
export const OPTIONS_ERROR = 8;
const NO_PROGRESS = 10;
export const ACTIONS = { more: 0, flush: 1, end: 3 };

/** The fields of `lzma_stream`, in 32-bit words. */
const NEXT_IN = 0;
const AVAIL_IN = 1;
const NEXT_OUT = 4;
const AVAIL_OUT = 5;
const STRUCT_BYTES = 128;

export const BUFFER_BYTES = 128 * KiB;
const PAGE_BYTES = 64 * KiB;
/** Memory cannot shrink, so an instance that grew past this is dropped instead of kept for the next job. */
const LARGEST_KEPT_BYTES = 128 * MiB;

interface Exports {
  memory: WebAssembly.Memory;
  initialise(): void;
  malloc(byteCount: number): number;
  lzma_easy_encoder(stream: number, preset: number, check: number): number;
  lzma_stream_decoder(stream: number, memoryLimitLow: number, memoryLimitHigh: number, flags: number): number;
  lzma_code(stream: number, action: number): number;
  lzma_end(stream: number): void;
}

export interface Liblzma {
  module: WebAssembly.Module;
  exportNames: Record<string, string>;
  idle?: LzmaStream;
}

let loading: Promise<Liblzma> | undefined;

export function loadLiblzma(): Promise<Liblzma> {
  loading ??= import('./compiled/liblzma.ts')
    .then(async ({ wasmBase64, exportNames }) => ({
      module: await WebAssembly.compile(withMoreMemory(fromBase64(wasmBase64))),
      exportNames,
    }))
    .catch((error: unknown) => {
      loading = undefined;
      throw new CodecError('unsupported', `The xz package could not be loaded: ${String(error)}`);
    });
  return loading;
}

/**
 * The binary declares a ceiling of 256 MiB, and presets 8 and 9 need 370 and 674. The ceiling ends the memory section, as
 * a two-byte LEB128 count of pages; this sets it to the most that two bytes hold, just under 1 GiB.
 */
function withMoreMemory(wasm: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const MEMORY_SECTION = 5;
  for (let offset = 8; offset < wasm.length;) {
    const section = wasm[offset];
    const sectionBytes = readVarint(wasm, offset + 1);
    offset = sectionBytes.end + sectionBytes.value;
    if (section === MEMORY_SECTION && wasm[offset - 2] === 0x80 && wasm[offset - 1] === 0x20) {
      wasm.set([0xff, 0x7f], offset - 2);
    }
  }
  return wasm;
}

/** One instance, which serves one job at a time. */
export class LzmaStream {
  /** How much of the input to the last `code` was not consumed. */
  unusedBytes = 0;
  outputBytes = 0;
  private readonly library: Liblzma;
  private readonly exports: Exports;
  private readonly struct: number;
  private hasTrapped = false;

  static acquire(library: Liblzma): LzmaStream {
    const stream = library.idle ?? new LzmaStream(library);
    library.idle = undefined;
    stream.outputBytes = 0;
    return stream;
  }

  private constructor(library: Liblzma) {
    this.library = library;
    // The only import asks for a larger heap.
    const [growth] = WebAssembly.Module.imports(library.module);
    const imports = {
      [growth.module]: { [growth.name]: (byteCount: number) => this.growTo(byteCount >>> 0) },
    };
    const { exports } = this.guarded(() => new WebAssembly.Instance(library.module, imports));
    const named = Object.entries(library.exportNames).map(([name, short]) => [name, exports[short]]);
    this.exports = Object.fromEntries(named) as Exports;
    this.exports.initialise();
    this.struct = this.exports.malloc(STRUCT_BYTES + 2 * BUFFER_BYTES);
    this.fields().fill(0);
  }

  release(): void {
    if (this.hasTrapped || this.exports.memory.buffer.byteLength > LARGEST_KEPT_BYTES) return;
    this.exports.lzma_end(this.struct);
    this.library.idle = this;
  }

  startEncoder(preset: number, check: number): number {
    return this.guarded(() => this.exports.lzma_easy_encoder(this.struct, preset, check));
  }

  /** For one stream, with no memory limit but the instance's own. */
  startDecoder(flags: number): number {
    return this.guarded(() => this.exports.lzma_stream_decoder(this.struct, -1, -1, flags));
  }

  /** Passes in at most BUFFER_BYTES, yields all that comes of them, and returns the last status. */
  *code(bytes: Uint8Array, action: number, isFiltered = false): Coding<number> {
    const { exports, struct } = this;
    const input = struct + STRUCT_BYTES;
    const output = input + BUFFER_BYTES;
    new Uint8Array(exports.memory.buffer).set(bytes, input);
    this.fields()[NEXT_IN] = input;
    this.fields()[AVAIL_IN] = bytes.length;
    for (;;) {
      this.fields()[NEXT_OUT] = output;
      this.fields()[AVAIL_OUT] = BUFFER_BYTES;
      const status = this.guarded(() => exports.lzma_code(struct, action));
      const madeBytes = BUFFER_BYTES - this.fields()[AVAIL_OUT];
      this.unusedBytes = this.fields()[AVAIL_IN];
      this.outputBytes += madeBytes;
      // At a fault, liblzma returns without undoing the filters of the bytes that it has just made.
      const isSound = !isFiltered || status === OK || status === STREAM_END;
      if (madeBytes > 0 && isSound) yield new Uint8Array(exports.memory.buffer, output, madeBytes);
      const isDrained = action === ACTIONS.more && this.unusedBytes === 0 && madeBytes < BUFFER_BYTES;
      if (isDrained && (status === OK || status === NO_PROGRESS)) return OK;
      if (status !== OK) return status;
    }
  }

  /** A new view each time, since any call may grow the memory. */
  private fields(): Uint32Array {
    return new Uint32Array(this.exports.memory.buffer, this.struct, STRUCT_BYTES / 4);
  }

  private growTo(byteCount: number): boolean {
    const { memory } = this.exports;
    try {
      memory.grow(Math.ceil((byteCount - memory.buffer.byteLength) / PAGE_BYTES));
      return true;
    } catch {
      return false;
    }
  }

  private guarded<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      this.hasTrapped = true;
      throw new CodecError(
        error instanceof RangeError ? 'limit' : 'unsupported',
        `liblzma failed: ${String(error)}`,
      );
    }
  }
}
