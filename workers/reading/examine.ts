/** Decides how to read a file whose first bytes do not settle it. */
import type { FormatId } from '../../codecs/core/format-id.ts';
import { registry } from '../../codecs/registry.ts';
import { CLUE_BYTES, formatsOfName, isText, mayBeEncodedText } from './clues.ts';
import { containerOf } from './containers.ts';
import { decodeEncodedText, type TextEncoding } from './encoded-text.ts';
import { TRIAL_INPUT_BYTES, tryFormat } from './trial.ts';

export type Reading =
  | { kind: 'encoded'; encoding: TextEncoding; decoded: Blob }
  /** Text that only starts like the format. */
  | { kind: 'lookalike'; format: FormatId }
  | { kind: 'extension'; format: FormatId };

export async function readStart(blob: Blob, byteCount = TRIAL_INPUT_BYTES): Promise<Uint8Array> {
  return new Uint8Array(await blob.slice(0, byteCount).arrayBuffer());
}

/** A magic of two or three bytes turns up by chance in hashes and keys, so there the data must decode as well. */
async function isRecognised(bytes: Uint8Array): Promise<boolean> {
  const format = registry.detect(bytes);
  if (!format) return containerOf(bytes) !== undefined;
  const isSure = format.confirmsMagic?.(bytes) || format.magics.every(({ length }) => length >= 4);
  return isSure || (await tryFormat(format.id, bytes)).outcome !== 'fault';
}

export async function examine({ name, blob }: { name: string; blob: Blob }): Promise<Reading | undefined> {
  const head = await readStart(blob, CLUE_BYTES);
  const decodes = async (format: FormatId): Promise<boolean> =>
    (await tryFormat(format, await readStart(blob), blob.size)).outcome !== 'fault';
  const format = registry.detect(head);
  if (format) {
    const isLookalike = isText(head) && !format.confirmsMagic?.(head) && !(await decodes(format.id));
    return isLookalike ? { kind: 'lookalike', format: format.id } : undefined;
  }
  if (mayBeEncodedText(head, blob.size)) {
    const file = await readStart(blob, blob.size);
    for (const encoding of ['hex', 'base64'] as const) {
      const bytes = decodeEncodedText(file, encoding);
      if (bytes && (await isRecognised(bytes)))
        return { kind: 'encoded', encoding, decoded: new Blob([bytes]) };
    }
  }
  for (const named of isText(head) ? [] : formatsOfName(name)) {
    if (await decodes(named)) return { kind: 'extension', format: named };
  }
  return undefined;
}
