/** The streaming classes of the brotli-wasm package. All jobs share its one instance, so each frees what it makes. */
import { CodecError } from '../../core/errors.ts';
import { fromBase64 } from '../../libraries/base64.ts';

/** `BrotliStreamResultCode`. */
export const FINISHED = 1;
export const NEEDS_OUTPUT = 3;

interface Owned {
  free(): void;
}

interface StreamResult extends Owned {
  code: number;
  buf: Uint8Array;
  input_offset: number;
}

export interface BrotliLibrary {
  /** With no input, `compress` ends the stream. */
  CompressStream: new (quality: number) => Owned & {
    compress(input: Uint8Array | undefined, outputBytes: number): StreamResult;
  };
  DecompressStream: new () => Owned & { decompress(input: Uint8Array, outputBytes: number): StreamResult };
}

let loading: Promise<BrotliLibrary> | undefined;

export function loadBrotli(): Promise<BrotliLibrary> {
  loading ??= import('./compiled/brotli-wasm.ts')
    .then(async (library) => {
      await library.default(fromBase64(library.wasmBase64));
      return library;
    })
    .catch((error: unknown) => {
      loading = undefined;
      throw new CodecError('unsupported', `The Brotli package could not be loaded: ${String(error)}`);
    });
  return loading;
}

/** Runs one call of a stream, and copies out its result. `explain` gives the error for whatever the package throws. */
export function step(
  call: () => StreamResult,
  explain: (error: unknown) => CodecError,
): { code: number; output: Uint8Array; usedBytes: number } {
  try {
    const result = call();
    const copied = { code: result.code, output: result.buf, usedBytes: result.input_offset };
    result.free();
    return copied;
  } catch (error) {
    throw explain(error);
  }
}

/** The package traps when it runs out of memory. */
export function trapError(error: unknown, bitOffset?: number): CodecError {
  return new CodecError(
    'limit',
    `The Brotli package stopped, perhaps for lack of memory: ${String(error)}`,
    bitOffset,
  );
}

export function create<Stream extends Owned>(construct: () => Stream): Stream {
  try {
    return construct();
  } catch (error) {
    throw trapError(error);
  }
}

export function dispose(stream: Owned): void {
  try {
    stream.free();
  } catch {
    // A stream that trapped is still borrowed and cannot be freed. The trap is the error to report.
  }
}
