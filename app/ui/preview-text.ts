/** The start of a file as text, or as a hex dump. */

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}

/** `isCut` says that the file goes on, so a character may be split at the end. */
export function decodeText(bytes: Uint8Array, isCut: boolean): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: isCut });
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

export function looksLikeText(text: string): boolean {
  const controlCount = text.match(/[^\P{Cc}\t\n\r\f]/gu)?.length ?? 0;
  return !text.includes('\0') && controlCount <= text.length * 0.03;
}

export function hexDump(bytes: Uint8Array, bytesPerRow: number): string {
  const rows: string[] = [];
  for (let offset = 0; offset < bytes.length; offset += bytesPerRow) {
    const row = Array.from(bytes.subarray(offset, offset + bytesPerRow));
    const digits = row.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
    const letters = row
      .map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·'))
      .join('');
    rows.push(`${offset.toString(16).padStart(4, '0')}  ${digits.padEnd(3 * bytesPerRow)} ${letters}`);
  }
  return rows.join('\n');
}
