/**
 * The encoder of the brotli-wasm package. Each running job has an instance to itself, as with our kernels, so a job that
 * is dropped half-way leaves only garbage behind, and one that traps harms no other.
 */
import { CodecError } from '../../core/errors.ts';
import { LARGEST_KEPT_BYTES } from '../../core/kernel.ts';
import { fromBase64 } from '../../libraries/base64.ts';

/** `BrotliStreamResultCode`. */
export const FINISHED = 1;
export const NEEDS_OUTPUT = 3;

interface CompressStream {
  compress(
    input: Uint8Array | undefined,
    outputBytes: number,
  ): { code: number; buf: Uint8Array; input_offset: number; free(): void };
  free(): void;
}

interface Instance {
  CompressStream: new (quality: number) => CompressStream;
  memory: WebAssembly.Memory;
}

export interface Compressor {
  /** With no input, it ends the stream. */
  compress(
    input: Uint8Array | undefined,
    outputBytes: number,
  ): { code: number; output: Uint8Array; usedBytes: number };
  release(): void;
}

let loading: Promise<() => Instance> | undefined;
let idle: Instance | undefined;

/** Gives a function that starts a stream at a level. */
export async function loadBrotli(): Promise<(level: number) => Compressor> {
  loading ??= import('./compiled/brotli-wasm.ts')
    .then(async ({ instantiate, wasmBase64 }) => {
      const module = await WebAssembly.compile(fromBase64(wasmBase64));
      return () => instantiate(module);
    })
    .catch((error: unknown) => {
      loading = undefined;
      throw new CodecError('unsupported', `The Brotli package could not be loaded: ${String(error)}`);
    });
  const instantiate = await loading;
  return (level) => startCompressor(instantiate, level);
}

function startCompressor(instantiate: () => Instance, level: number): Compressor {
  let hasTrapped = false;
  function guard<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      hasTrapped = true;
      throw new CodecError(
        'limit',
        `The Brotli package stopped, perhaps for lack of memory: ${String(error)}`,
      );
    }
  }
  const instance = idle ?? guard(instantiate);
  idle = undefined;
  const stream = guard(() => new instance.CompressStream(level));
  return {
    compress: (input, outputBytes) =>
      guard(() => {
        const result = stream.compress(input, outputBytes);
        const copied = { code: result.code, output: result.buf, usedBytes: result.input_offset };
        result.free();
        return copied;
      }),
    release() {
      if (hasTrapped || instance.memory.buffer.byteLength > LARGEST_KEPT_BYTES) return;
      stream.free();
      idle = instance;
    },
  };
}
