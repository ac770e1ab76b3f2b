/** Errors between threads. Comlink and structured cloning both drop an error's class and its own fields. */
import { CodecError, type ErrorCode } from '../codecs/core/errors.ts';

export type PackedError =
  | { kind: 'codec'; code: ErrorCode; reason: string; bitOffset?: number }
  | { kind: 'other'; name: string; message: string; stack?: string };

/** For an error that travels inside a result. One that a task throws is packed and unpacked by the pool. */
export function packError(error: unknown): PackedError {
  if (error instanceof CodecError) {
    return { kind: 'codec', code: error.code, reason: error.reason, bitOffset: error.bitOffset };
  }
  const { name, message, stack } = toError(error);
  return { kind: 'other', name, message, stack };
}

export function unpackError(packed: PackedError): Error {
  if (packed.kind === 'codec') return new CodecError(packed.code, packed.reason, packed.bitOffset);
  return Object.assign(new Error(packed.message), { name: packed.name, stack: packed.stack });
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}
