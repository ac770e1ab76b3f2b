/** The three fixed codes: canonical Huffman codes with every bit inverted. */
import type { BitReader } from '../../bits/bit-reader.ts';
import { reverseBits, type LsbWriter } from '../../bits/bit-writer.ts';
import { canonicalCodes } from '../../entropy/canonical-codes.ts';

export const MIN_MATCH_BYTES = 2;
export const MAX_MATCH_BYTES = 518;
/** The length that ends the stream. */
export const END_LENGTH = 519;

/** By length symbol. */
export const LENGTH_BASES = [3, 2, 4, 5, 6, 7, 8, 9, 10, 12, 16, 24, 40, 72, 136, 264];
export const LENGTH_EXTRA_BITS = [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8];

/** How many plain bits follow the distance symbol. `windowCode` is the second header byte. */
export function lowDistanceBits(length: number, windowCode: number): number {
  return length === MIN_MATCH_BYTES ? 2 : windowCode;
}

export function windowBytesOf(windowCode: number): number {
  return 64 << windowCode;
}

export class FixedCode {
  readonly lengths: number[];
  /** The first bit is the highest. */
  readonly codes: number[];
  private readonly streamCodes: number[];
  private readonly maxBits: number;
  /** By the next `maxBits` bits of the stream. */
  private readonly symbols: Uint8Array;

  /** One hexadecimal digit for each symbol's code length. */
  constructor(lengthDigits: string) {
    const lengths = Array.from(lengthDigits, (digit) => parseInt(digit, 16));
    this.lengths = lengths;
    this.codes = Array.from(canonicalCodes(lengths), (code, symbol) => code ^ ((1 << lengths[symbol]) - 1));
    this.streamCodes = this.codes.map((code, symbol) => reverseBits(code, lengths[symbol]));
    this.maxBits = Math.max(...lengths);
    this.symbols = new Uint8Array(1 << this.maxBits);
    this.streamCodes.forEach((code, symbol) => {
      for (let bits = code; bits < this.symbols.length; bits += 1 << lengths[symbol])
        this.symbols[bits] = symbol;
    });
  }

  read(bits: BitReader, what: string): number {
    const symbol = this.symbols[bits.peek(this.maxBits)];
    bits.skip(this.lengths[symbol], what);
    return symbol;
  }

  write(bits: LsbWriter, symbol: number): void {
    bits.write(this.streamCodes[symbol], this.lengths[symbol]);
  }
}

const LITERAL_LENGTH_ROWS = [
  'bcccccccc87cc7cc', // 0x00
  'ccccccccccdccccc', // 0x10
  '4a8caca877897678', // 0x20
  '76777787788cb79b', // 0x30
  'c676657886b96766', // 0x40
  '7b66679899b8b9c8', // 0x50
  'c566656665b75655', // 0x60
  '6a55558788abbccc', // 0x70
  'dddddddddddddddd', // 0x80
  'dddddddddddddddd', // 0x90
  'dddddddddddddddd', // 0xA0
  'cccccccccccccccc', // 0xB0
  'cccccccccccccccc', // 0xC0
  'cccccccccccccccc', // 0xD0
  'dcdddcdddcddddcd', // 0xE0
  'ddcccddddddddddd', // 0xF0
];

export const LITERAL_CODE = new FixedCode(LITERAL_LENGTH_ROWS.join(''));
export const LENGTH_CODE = new FixedCode('2333444555566677');
export const DISTANCE_CODE = new FixedCode('2445555' + '6'.repeat(15) + '7'.repeat(26) + '8'.repeat(16));
