import type { FormatId } from '../../codecs/core/format-id.ts';
import { registry } from '../../codecs/registry.ts';
import { CLUE_BYTES, formatsOfName, isText, mayBeEncodedText } from '../../workers/reading/clues.ts';
import type { WorkspaceFile } from '../shell/workspace-file.ts';

const FIRST_HEAD_BYTES = 4096;
const LARGEST_HEAD_BYTES = 64 * 2 ** 20;

/** A file that cannot be read counts as plain: the job that reads it next reports why. */
export async function detectFormat(blob: Blob): Promise<FormatId | undefined> {
  return registry.detect(await readHead(blob))?.id;
}

async function readHead(blob: Blob): Promise<Uint8Array> {
  try {
    for (let wanted = FIRST_HEAD_BYTES; ;) {
      const head = new Uint8Array(await blob.slice(0, wanted).arrayBuffer());
      const needed = registry.headBytesNeeded(head);
      if (needed <= head.length || wanted >= blob.size || needed > LARGEST_HEAD_BYTES) return head;
      wanted = Math.max(needed, 2 * wanted);
    }
  } catch {
    return new Uint8Array(0);
  }
}

/** Goes by the magic, and has a worker look closer where there is a reason to doubt it. */
export async function readFile(
  name: string,
  blob: Blob,
): Promise<Pick<WorkspaceFile, 'blob' | 'format' | 'detectedFormat' | 'reading'>> {
  const start = await readHead(blob);
  const format = registry.detect(start)?.id;
  const byMagic = { blob, format, detectedFormat: format };
  try {
    const head = start.subarray(0, CLUE_BYTES);
    const isInDoubt = format
      ? isText(head)
      : mayBeEncodedText(head, blob.size) || formatsOfName(name).length > 0;
    if (!isInDoubt) return byMagic;
    const { intakeTasks, runIntake } = await import('./run-reading.ts');
    const reading = await runIntake((worker, options) =>
      worker.run(intakeTasks.examine, { name, blob }, options),
    );
    if (!reading) return byMagic;
    if (reading.kind !== 'encoded') {
      return { ...byMagic, reading, format: reading.kind === 'extension' ? reading.format : undefined };
    }
    const inner = await detectFormat(reading.decoded);
    return {
      blob: reading.decoded,
      format: inner,
      detectedFormat: inner,
      reading: { kind: 'encoded', encoding: reading.encoding, text: blob },
    };
  } catch {
    return byMagic; // The job that reads the file next reports what is wrong with it or with the workers.
  }
}
