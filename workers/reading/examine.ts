/** Decides how to read a file whose first bytes do not settle it. */
import type { FormatId } from '../../codecs/core/format-id.ts';
import { registry } from '../../codecs/registry.ts';
import { takeStep, type Opened } from './chain.ts';
import { CLUE_BYTES, formatsOfName, isText, mayBeEncodedText } from './clues.ts';
import { containerOf } from './containers.ts';
import { decodeEncodedText } from './encoded-text.ts';
import { TRIAL_INPUT_BYTES, tryFormat } from './trial.ts';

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

export async function examine(file: Opened): Promise<Opened> {
  const { name, blob } = file;
  const head = await readStart(blob, CLUE_BYTES);
  const decodes = async (format: FormatId): Promise<boolean> =>
    (await tryFormat(format, await readStart(blob), blob.size)).outcome !== 'fault';
  const format = registry.detect(head);
  if (format) {
    const isLookalike = isText(head) && !format.confirmsMagic?.(head) && !(await decodes(format.id));
    const reason = `This is text that only starts like ${format.name}, so it is taken as plain.`;
    return isLookalike ? { ...file, choice: { reason } } : { ...file, format: format.id };
  }
  if (mayBeEncodedText(head, blob.size)) {
    const text = await readStart(blob, blob.size);
    for (const encoding of ['hex', 'base64'] as const) {
      const bytes = decodeEncodedText(text, encoding);
      if (bytes && (await isRecognised(bytes)))
        return {
          ...takeStep(file, { label: encoding, blob: new Blob([bytes]) }),
          format: registry.detect(bytes)?.id,
        };
    }
  }
  for (const named of isText(head) ? [] : formatsOfName(name)) {
    const reason = `Its extension suggests ${registry.get(named).name}, and a trial found no fault.`;
    if (await decodes(named)) return { ...file, format: named, choice: { format: named, reason } };
  }
  return file;
}
