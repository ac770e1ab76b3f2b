import type { FormatId } from '../../codecs/core/format.ts';
import { registry } from '../../codecs/registry.ts';

const FIRST_HEAD_BYTES = 4096;
const LARGEST_HEAD_BYTES = 64 * 2 ** 20;

/** A file that cannot be read counts as plain: the job that reads it next reports why. */
export async function detectFormat(blob: Blob): Promise<FormatId | undefined> {
  try {
    for (let wanted = FIRST_HEAD_BYTES; ;) {
      const head = new Uint8Array(await blob.slice(0, wanted).arrayBuffer());
      const needed = registry.headBytesNeeded(head);
      if (needed <= head.length || wanted >= blob.size || needed > LARGEST_HEAD_BYTES) {
        return registry.detect(head)?.id;
      }
      wanted = Math.max(needed, 2 * wanted);
    }
  } catch {
    return undefined;
  }
}
