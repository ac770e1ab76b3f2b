/** Numbers and bytes as text. */

/** In lower case, with no prefix. */
export function hexDigits(value: number, leastDigits = 2): string {
  return value.toString(16).padStart(leastDigits, '0');
}

/** In upper case, with no prefix. */
export function upperHex(value: number, leastDigits = 2): string {
  return hexDigits(value, leastDigits).toUpperCase();
}

/** The character of a byte that is printable ASCII, which includes the space. */
export function printable(byte: number): string | undefined {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : undefined;
}

/** One character for any byte. */
export function glyphOf(byte: number): string {
  return byte === 0x0a ? '↵' : (printable(byte) ?? '·');
}

/** A hash, as `sha256sum` prints it. */
export function hexOfBytes(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => hexDigits(byte)).join('');
}
