/** Numbers of 7 bits a byte, lowest group first, with the top bit set on every byte but the last. */
import { CodecError, cutShort } from '../core/errors.ts';
import type { Output } from '../lz/output.ts';

export function writeVarint(output: Output, value: number): void {
  let rest = value;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) output.push(0x80 | (rest % 0x80));
  output.push(rest);
}

export class VarintReader {
  offset: number;
  private readonly file: Uint8Array;

  constructor(file: Uint8Array, offset = 0) {
    this.file = file;
    this.offset = offset;
  }

  /** Accepts needless zero groups at the end. `what` completes the sentence "The input ends inside …". */
  read(what: string): number {
    const start = this.offset;
    for (let value = 0, weight = 1; ; weight *= 0x80) {
      if (this.offset >= this.file.length) throw cutShort(`inside ${what}`, this.file.length * 8);
      const byte = this.file[this.offset++];
      if (byte & 0x7f) value += (byte & 0x7f) * weight;
      if (value > Number.MAX_SAFE_INTEGER) {
        throw new CodecError('corrupt', `The number in ${what} is 2^53 or more`, start * 8);
      }
      if (byte < 0x80) return value;
    }
  }
}
