/** The Lab's sample files, the same on every machine. */
import { concatBytes } from '../../codecs/core/bytes.ts';
import { KiB } from '../../codecs/core/limits.ts';
import { compress } from '../../codecs/index.ts';
import { generateSample } from '../../codecs/samples/generate.ts';
import { toFile } from './experiment.ts';

export function sampleRecords(): File {
  return toFile(generateSample('records', 200 * KiB), 'orders.jsonl');
}

/** A log, a revision of it with a part moved, a part deleted and two parts added, and the patch between them. */
export async function sampleRevision(): Promise<{ oldFile: File; newFile: File; patch: File }> {
  const oldBytes = generateSample('logs', 200 * KiB);
  const lineAt = (percent: number): number =>
    oldBytes.lastIndexOf(0x0a, Math.floor((oldBytes.length * percent) / 100)) + 1;
  const part = (from: number, to: number): Uint8Array => oldBytes.subarray(lineAt(from), lineAt(to));
  const added = (seed: number): Uint8Array => generateSample('prose', 5 * KiB, seed);
  const newBytes = concatBytes([
    part(0, 20),
    part(70, 85),
    added(2),
    part(20, 45),
    part(55, 70),
    added(3),
    part(85, 100),
  ]);
  const patch = await compress('zstd-patch', newBytes, { dictionary: oldBytes });
  return {
    oldFile: toFile(oldBytes, 'server-v1.log'),
    newFile: toFile(newBytes, 'server-v2.log'),
    patch: toFile(patch, 'server-v2.log.patch.zst'),
  };
}

export function sampleText(): string {
  return new TextDecoder().decode(generateSample('prose', 4 * KiB));
}
