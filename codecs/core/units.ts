import { printable, upperHex } from './byte-text.ts';

const UNITS = ['KiB', 'MiB', 'GiB', 'TiB'];

/** A size for a sentence: "512 bytes", "128 KiB", "2.13 MiB". */
export function describeBytes(byteCount: number): string {
  if (byteCount < 1024) return byteCount === 1 ? '1 byte' : `${byteCount} bytes`;
  const power = Math.min(Math.floor(Math.log2(byteCount) / 10), UNITS.length);
  return `${Number((byteCount / 1024 ** power).toFixed(2))} ${UNITS[power - 1]}`;
}

/** A byte for a table or a field: "0x41 'A'", or "0x0A" if it does not print. */
export function describeByte(byte: number): string {
  const character = printable(byte);
  return `0x${upperHex(byte)}${character ? ` '${character}'` : ''}`;
}
