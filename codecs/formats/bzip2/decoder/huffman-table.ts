import { canonicalCodes } from '../../../entropy/canonical-codes.ts';
import { MAX_CODE_BITS } from '../kernels/layout.ts';
import {
  BASES,
  LIMITS,
  QUICK_BITS,
  QUICK_SYMBOL_SHIFT,
  SORTED_SYMBOLS,
  TABLE_BYTES,
  TABLES,
} from './kernels/layout.ts';

/** Writes a table for the kernel. Like bzip2, it takes lengths that leave codes unused, or ask for too many. */
export function loadHuffmanTable(memory: ArrayBufferLike, index: number, lengths: Uint8Array): void {
  const address = TABLES + index * TABLE_BYTES;
  const quick = new Uint16Array(memory, address, 1 << QUICK_BITS).fill(0);
  const limits = new Uint32Array(memory, address + LIMITS, MAX_CODE_BITS + 1);
  const bases = new Int32Array(memory, address + BASES, MAX_CODE_BITS + 1);
  const sortedSymbols = new Uint16Array(memory, address + SORTED_SYMBOLS, lengths.length);

  const counts = new Uint32Array(MAX_CODE_BITS + 1);
  for (const length of lengths) counts[length]++;
  for (let length = 1, code = 0, shorterSymbols = 0; length <= MAX_CODE_BITS; length++, code *= 2) {
    bases[length] = shorterSymbols - code;
    code += counts[length];
    shorterSymbols += counts[length];
    limits[length] = code << (MAX_CODE_BITS - length);
  }

  const endSymbol = lengths.length - 1;
  canonicalCodes(lengths).forEach((code, symbol) => {
    const length = lengths[symbol];
    sortedSymbols[code + bases[length]] = symbol;
    if (length > QUICK_BITS || symbol === endSymbol) return;
    const spareBits = QUICK_BITS - length;
    quick.fill((symbol << QUICK_SYMBOL_SHIFT) | length, code << spareBits, (code + 1) << spareBits);
  });
}
