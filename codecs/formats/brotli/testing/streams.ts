/** Brotli streams written bit by bit, for what no encoder writes. */
import { brotliCompressSync, constants } from 'node:zlib';

/** Each field is `[value, bitCount]`. */
export function pack(...fields) {
  const bits = fields.flatMap(([value, bitCount]) =>
    Array.from({ length: bitCount }, (_, bit) => (value >> bit) & 1),
  );
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, index) => (bytes[index >> 3] |= bit << (index & 7)));
  return bytes;
}

export const onlySymbol = (symbol, bitCount) => [0b0001 | (symbol << 4), 4 + bitCount];

/** A 64 KiB window and a last meta-block with one block type and one code for everything: 34 bits. */
export const plainStart = (byteCount) => [
  [0, 1],
  [1, 4],
  [byteCount - 1, 16],
  [0, 13],
];

export const COMMANDS_BIT = 70;

/** A stream whose literal is always `a`, and whose symbols take no bits. `extras` start at COMMANDS_BIT. */
export function oneCommand(byteCount, { command, distance = 0 }, ...extras) {
  const codes = [onlySymbol(0x61, 8), onlySymbol(command, 10), onlySymbol(distance, 6)];
  return pack(...plainStart(byteCount), ...codes, ...extras);
}

/** The names of `params` are Node's, without `BROTLI_PARAM_`. */
export function nodeBrotli(data, params = {}) {
  const entries = Object.entries(params).map(([name, value]) => [constants[`BROTLI_PARAM_${name}`], value]);
  return new Uint8Array(brotliCompressSync(data, { params: Object.fromEntries(entries) }));
}
