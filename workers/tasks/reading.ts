/** Working out what a file is. */
import { listEntries, type Entry } from '../reading/containers.ts';
import { decodeEncodedText, type TextEncoding } from '../reading/encoded-text.ts';
import { readStart } from '../reading/examine.ts';
import { tryAllFormats, type Trial } from '../reading/trial.ts';

export { examine } from '../reading/examine.ts';

export async function tryAll(blob: Blob): Promise<Trial[]> {
  return tryAllFormats(await readStart(blob), blob.size);
}

export async function decodeText(job: { blob: Blob; encoding: TextEncoding }): Promise<Blob> {
  const bytes = decodeEncodedText(await readStart(job.blob, job.blob.size), job.encoding);
  if (!bytes)
    throw new Error(`This is not ${job.encoding}: it has a stray character, or a digit is missing.`);
  return new Blob([bytes]);
}

export function list(job: { blob: Blob; container: 'ZIP' | 'PNG' }): Promise<Entry[]> {
  return listEntries(job.blob, job.container);
}
