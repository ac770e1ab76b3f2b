import { hexDigits } from '../../codecs/core/byte-text.ts';

/** Bytes that were written out as text. */
export type TextEncoding = 'base64' | 'hex';

/** UTF-16 is known by its byte-order mark or, since these encodings are ASCII, by its zeros. */
function toText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || second === 0;
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  return new TextDecoder(isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8').decode(bytes);
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  const digits = text
    .replace(/^data:[^,]*;base64,/i, '')
    .replace(/%3D/gi, '=')
    .replace(/%2B|-/gi, '+')
    .replace(/%2F|_/gi, '/')
    .replace(/\\[rn]|\s/g, '');
  try {
    const binary = atob(digits);
    return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  } catch {
    return undefined;
  }
}

/** The digits of an `xxd` dump. A missing or repeated row makes it no dump. */
function dumpDigits(text: string): string | undefined {
  let digits = '';
  let start: number | undefined;
  for (const line of text.split(/[\r\n]+/).filter((each) => each.trim())) {
    const row = /^\s*([\da-f]{7,16}): ([\da-f]+(?: [\da-f]+)*)(?: {2}.*| ?)$/i.exec(line);
    if (!row) return undefined;
    const offset = parseInt(row[1], 16);
    start ??= offset;
    if (offset - start !== digits.length / 2) return undefined;
    digits += row[2].replaceAll(' ', '');
  }
  return digits;
}

function fromHex(text: string): Uint8Array<ArrayBuffer> | undefined {
  const digits = /^[\da-f]{7,16}: /i.test(text)
    ? dumpDigits(text)
    : text
        .replace(/^[[{]|[\]}];?$/g, '')
        .replace(/(?:\b0x|\\x)([\da-f])\b/gi, ' 0$1')
        .split(/\b0x|\\x|[\s,:-]/i)
        .map((group) => (group.length % 2 === 0 ? group : '?'))
        .join('');
  if (digits === undefined || /[^\da-f]/i.test(digits)) return undefined;
  return new Uint8Array(digits.length / 2).map((_, index) =>
    parseInt(digits.slice(2 * index, 2 * index + 2), 16),
  );
}

/** Undefined unless the whole of `file` is in this encoding. */
export function decodeEncodedText(
  file: Uint8Array,
  encoding: TextEncoding,
): Uint8Array<ArrayBuffer> | undefined {
  const text = toText(file)
    .trim()
    .replace(/^(["'])(.*)\1$/s, '$2');
  const bytes = encoding === 'hex' ? fromHex(text) : fromBase64(text);
  return bytes?.length ? bytes : undefined;
}

export function encodeAsText(bytes: Uint8Array, encoding: TextEncoding): string {
  return encoding === 'hex'
    ? Array.from(bytes, (byte) => hexDigits(byte)).join('')
    : btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
