import { printable } from '../../codecs/core/byte-text.ts';
import { hex } from '../../codecs/core/errors.ts';

const NAMES: Record<number, string> = { 9: 'tab', 10: 'line feed', 13: 'return', 32: 'space' };

export function isVisibleByte(byte: number): boolean {
  return byte !== 0x20 && printable(byte) !== undefined;
}

/** How a table lists a byte value. */
export function byteName(byte: number): string {
  if (isVisibleByte(byte)) return `“${String.fromCharCode(byte)}”`;
  return NAMES[byte] ?? hex(byte, 2);
}
