/**
 * "Implode". The codes are fixed, so the bits that a match saves over literals are known exactly. The longest match is
 * written if it saves any, unless the one that starts a byte later saves more.
 */
import { LsbWriter } from '../../bits/bit-writer.ts';
import { floorLog2 } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { HashChain } from '../../lz/hash-chain.ts';
import { Output } from '../../lz/output.ts';
import {
  DISTANCE_CODE,
  END_LENGTH,
  LENGTH_BASES,
  LENGTH_CODE,
  LENGTH_EXTRA_BITS,
  LITERAL_CODE,
  lowDistanceBits,
  MAX_MATCH_BYTES,
  MIN_MATCH_BYTES,
  windowBytesOf,
} from './codes.ts';

/** By length. */
const LENGTH_SYMBOLS = new Uint8Array(END_LENGTH + 1);
LENGTH_BASES.forEach((base, symbol) =>
  LENGTH_SYMBOLS.fill(symbol, base, base + (1 << LENGTH_EXTRA_BITS[symbol])),
);

/** What a byte costs on average, roughly: the worth of each further byte that a match covers. */
const TYPICAL_BITS_PER_BYTE = 4;

interface Choice {
  /** 0 if no match is cheaper than literals. */
  length: number;
  distance: number;
  costBits: number;
}

class Imploder {
  private readonly chain: HashChain;
  private readonly data: Uint8Array;
  private readonly isAscii: boolean;
  private readonly windowCode: number;

  constructor(data: Uint8Array, isAscii: boolean, windowCode: number) {
    this.chain = new HashChain(MIN_MATCH_BYTES, windowBytesOf(windowCode));
    this.data = data;
    this.isAscii = isAscii;
    this.windowCode = windowCode;
  }

  *run(): Coding {
    const { data, isAscii, windowCode } = this;
    const output = new Output();
    const bits = new LsbWriter(output);
    bits.write(Number(isAscii) | (windowCode << 8), 16);
    let here = this.choose(0);
    for (let position = 0; position < data.length;) {
      if (output.isDue) yield* output.drain();
      const next = this.choose(position + 1);
      if (here.length === 0 || this.isWorthWaiting(position, here, next)) {
        bits.write(0, 1);
        if (isAscii) LITERAL_CODE.write(bits, data[position]);
        else bits.write(data[position], 8);
        position++;
        here = next;
        continue;
      }
      const lowBitCount = lowDistanceBits(here.length, windowCode);
      writeLength(bits, here.length);
      DISTANCE_CODE.write(bits, (here.distance - 1) >> lowBitCount);
      bits.write((here.distance - 1) & ((1 << lowBitCount) - 1), lowBitCount);
      position += here.length;
      here = this.choose(position);
    }
    writeLength(bits, END_LENGTH);
    bits.align();
    yield* output.drain();
  }

  private isWorthWaiting(position: number, here: Choice, next: Choice): boolean {
    const extraBits = this.literalBits(position) + next.costBits - here.costBits;
    return (
      next.length >= here.length && extraBits < (next.length + 1 - here.length) * TYPICAL_BITS_PER_BYTE + 2
    );
  }

  private choose(position: number): Choice {
    const { data, windowCode } = this;
    const maxLength = Math.min(MAX_MATCH_BYTES, data.length - position);
    const { length, source } = this.chain.find(data, position, maxLength, windowBytesOf(windowCode));
    const choice = { length: 0, distance: position - source, costBits: 0 };
    if (length === 0) return choice;
    const lowBitCount = lowDistanceBits(length, windowCode);
    const distanceSymbol = (choice.distance - 1) >> lowBitCount;
    if (distanceSymbol >= DISTANCE_CODE.lengths.length) return choice;
    const symbol = LENGTH_SYMBOLS[length];
    choice.costBits =
      1 +
      LENGTH_CODE.lengths[symbol] +
      LENGTH_EXTRA_BITS[symbol] +
      DISTANCE_CODE.lengths[distanceSymbol] +
      lowBitCount;
    let literalBits = 0;
    for (let index = 0; index < length && literalBits <= choice.costBits; index++)
      literalBits += this.literalBits(position + index);
    if (literalBits > choice.costBits) choice.length = length;
    return choice;
  }

  private literalBits(position: number): number {
    return 1 + (this.isAscii ? LITERAL_CODE.lengths[this.data[position]] : 8);
  }
}

function writeLength(bits: LsbWriter, length: number): void {
  const symbol = LENGTH_SYMBOLS[length];
  bits.write(1, 1);
  LENGTH_CODE.write(bits, symbol);
  bits.write(length - LENGTH_BASES[symbol], LENGTH_EXTRA_BITS[symbol]);
}

export function* encode(input: Input, settings: Settings): Coding {
  const data = yield* input.readAll(WHOLE_INPUT_LIMITS.encode, 'PKWARE DCL');
  const windowCode = floorLog2((settings.windowSize as number) / windowBytesOf(0));
  yield* new Imploder(data, settings.mode === 'ascii', windowCode).run();
}
