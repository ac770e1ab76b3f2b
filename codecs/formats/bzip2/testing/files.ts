/** Inputs with a known shape, and streams built bit by bit. */
import { concatBytes } from '../../../core/bytes.ts';
import { noise } from '../../../testing/data.ts';
import { BLOCK_MARKER, END_MARKER } from '../constants.ts';

export const binary = (value, width) => value.toString(2).padStart(width, '0');

export function fromBits(bits) {
  return Uint8Array.from(bits.match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2));
}

/** The CRC of bzip2, one bit at a time. */
export function slowCrc(data) {
  let register = -1;
  for (const byte of data) {
    register ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ (register < 0 ? 0x04c11db7 : 0);
  }
  return ~register >>> 0;
}

/** A stream of one block whose only byte value is "a". Its codes are 00 for RUNA, 01 for RUNB and 10 for the end. */
export function handBuilt(content, changes = {}) {
  const crc = binary(slowCrc(content), 32);
  const fields = {
    header: binary(0x425a6831, 32),
    marker: binary(BLOCK_MARKER, 48),
    crc,
    randomised: '0',
    origin: binary(0, 24),
    map: binary(0x0200, 16) + binary(0x4000, 16),
    tableCount: '010',
    selectorCount: binary(1, 15),
    selectors: '0',
    firstTable: '00010' + '000',
    secondTable: '00010' + '000',
    symbols: '00' + '10',
    end: binary(END_MARKER, 48),
    streamCrc: crc,
    ...changes,
  };
  const bitOf = (name) => Object.values(fields).slice(0, Object.keys(fields).indexOf(name)).join('').length;
  return { file: fromBits(Object.values(fields).join('')), bitOf };
}

/** Data whose byte values make the symbol map of every block spell a marker. */
export function spellingMarker(marker, length) {
  const values = [...binary(marker, 48)].flatMap((bit, value) => (bit === '1' ? [value] : []));
  let index = 0;
  // No byte repeats, since the count of a run would be one more value.
  return noise(length).map((byte) => values[(index += 1 + (byte % (values.length - 1))) % values.length]);
}

export function fibonacciWord(length) {
  let [shorter, longer] = [Uint8Array.of(97), Uint8Array.of(97, 98)];
  while (longer.length < length) [shorter, longer] = [longer, concatBytes([longer, shorter])];
  return longer.subarray(0, length);
}

export const repeated = (unit, length) => new Uint8Array(length).map((_, index) => unit[index % unit.length]);

export function withBitFlipped(file, bit) {
  const copy = file.slice();
  copy[Math.floor(bit / 8)] ^= 0x80 >> (bit % 8);
  return copy;
}
