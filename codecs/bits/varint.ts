/** Numbers of 7 bits a byte, lowest group first, with the top bit set on every byte but the last. */
import { CodecError, cutShort } from '../core/errors.ts';
import type { Output } from '../lz/output.ts';

export function writeVarint(output: Pick<Output, 'push'>, value: number): void {
  let rest = value;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) output.push(0x80 | (rest % 0x80));
  output.push(rest);
}

export interface Varint {
  value: number;
  /** The index after its last byte. */
  end: number;
  /** False if the bytes, or `maxBytes` of them, ran out before its last. */
  isWhole: boolean;
}

/** Accepts needless zero groups at the end. */
export function readVarint(bytes: Uint8Array, start = 0, maxBytes = bytes.length): Varint {
  const limit = Math.min(start + maxBytes, bytes.length);
  let value = 0;
  let end = start;
  let isWhole = false;
  for (let weight = 1; !isWhole && end < limit; weight *= 0x80) {
    const byte = bytes[end++];
    // After enough groups the weight is infinite, and 0 times that is not a number.
    if (byte & 0x7f) value += (byte & 0x7f) * weight;
    isWhole = byte < 0x80;
  }
  return { value, end, isWhole };
}

export class VarintReader {
  offset: number;
  private readonly file: Uint8Array;

  constructor(file: Uint8Array, offset = 0) {
    this.file = file;
    this.offset = offset;
  }

  /** `what` completes the sentence "The input ends inside …". */
  read(what: string): number {
    const { value, end, isWhole } = readVarint(this.file, this.offset);
    if (value > Number.MAX_SAFE_INTEGER) {
      throw new CodecError('corrupt', `The number in ${what} is 2^53 or more`, this.offset * 8);
    }
    if (!isWhole) throw cutShort(`inside ${what}`, this.file.length * 8);
    this.offset = end;
    return value;
  }
}
