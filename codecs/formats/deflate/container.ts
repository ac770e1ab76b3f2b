/** What gzip, zlib and raw deflate have in common around their streams. */
import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, hex } from '../../core/errors.ts';
import type { Settings } from '../../core/options.ts';
import type { Trace } from '../../structure/trace.ts';
import { BitInput } from './bit-input.ts';
import type { Dialect } from './dialects.ts';

export const DEFLATE_METHOD = 8;

export type ContainerReader = (source: BitInput, settings: Settings, trace: Trace | undefined) => Coding;

/** A decoder that runs `read`, and gives back to the input any bytes that it left. */
export function containerDecoder(read: ContainerReader, dialect?: Dialect): Coder {
  return function* (input, settings, trace) {
    const source = new BitInput(input, trace !== undefined, dialect);
    try {
      yield* read(source, settings, trace);
      input.unread(source.peekBytes());
    } finally {
      source.release();
    }
  };
}

export function checkMethod(method: number, bitOffset: number): void {
  if (method === DEFLATE_METHOD) return;
  const reason = `The compression method, CM, is ${method}, but only ${DEFLATE_METHOD} (deflate) is defined`;
  throw new CodecError('corrupt', reason, bitOffset);
}

/** `subject` is what was summed, such as "the decoded data". */
export function checkChecksum(
  name: string,
  subject: string,
  stored: number,
  computed: number,
  bitOffset: number,
): void {
  if (stored === computed) return;
  throw new CodecError(
    'checksum',
    `The stored ${name} is ${hex(stored)}, but that of ${subject} is ${hex(computed)}`,
    bitOffset,
  );
}
