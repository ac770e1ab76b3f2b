/** Quick looks at a file's name and first bytes. They load with the first screen. */
import type { FormatDescriptor } from '../../codecs/core/format.ts';
import type { FormatId } from '../../codecs/core/format-id.ts';
import { MiB } from '../../codecs/core/limits.ts';
import { registry } from '../../codecs/registry.ts';

export const CLUE_BYTES = 1024;
const LARGEST_ENCODED_TEXT_BYTES = 32 * MiB;
/** Compressed data this long all but always has a control character. */
const CONVINCING_TEXT_BYTES = 128;

export function isText(head: Uint8Array): boolean {
  if (head.some((byte) => byte < 0x20 && (byte < 9 || byte > 13) && byte !== 0x1b)) return false;
  return head.length >= CONVINCING_TEXT_BYTES || !new TextDecoder().decode(head).includes('\ufffd');
}

export function mayBeEncodedText(head: Uint8Array, fileBytes: number): boolean {
  const text = String.fromCharCode(...head.filter((byte) => byte > 0 && byte < 0x80)).trim();
  return (
    fileBytes <= LARGEST_ENCODED_TEXT_BYTES &&
    /^["']?(data:|[\da-f]{7,16}: [\da-f]{2}|[\s\da-fx\\,:[\]{};"'-]+$|[\w+/=%\\-]{8,}(\s+[\w+/=%\\-]+)*["']?$)/i.test(
      text,
    )
  );
}

/** The formats without a magic that use this name's extension. */
export function formatsOfName(name: string): FormatId[] {
  const lowerName = name.toLowerCase();
  return registry.formats
    .filter(({ magics }) => magics.length === 0)
    .filter(({ extensions }) => Object.keys(extensions).some((each) => lowerName.endsWith(each)))
    .map(({ id }) => id);
}

/** Whether there is a sign that the magic, or the lack of one, misleads. */
export function isInDoubt(
  file: { name: string; blob: Blob },
  head: Uint8Array,
  format?: FormatDescriptor,
): boolean {
  return format
    ? isText(head)
    : mayBeEncodedText(head, file.blob.size) || formatsOfName(file.name).length > 0;
}
