import type { FormatId } from '../../codecs/core/format-id.ts';
import { MiB } from '../../codecs/core/limits.ts';
import type { SampleKind } from '../../codecs/samples/generate.ts';

export interface Sample {
  label: string;
  description: string;
  fileName: string;
  kind: SampleKind;
  byteCount: number;
  /** Set for a sample that comes compressed. */
  format?: FormatId;
}

// prettier-ignore
export const SAMPLES: readonly Sample[] = [
  { label: 'Logs', description: 'Lines from a web server', fileName: 'server.log', kind: 'logs', byteCount: 2 * MiB },
  { label: 'JSON records', description: 'One order to a line', fileName: 'orders.jsonl', kind: 'records', byteCount: MiB },
  { label: 'Prose', description: 'Made-up English', fileName: 'prose.txt', kind: 'prose', byteCount: MiB / 2 },
  { label: 'Integers', description: 'Rising 32-bit numbers', fileName: 'integers.bin', kind: 'integers', byteCount: MiB },
  { label: 'Noise', description: 'Nothing can shrink it', fileName: 'noise.bin', kind: 'noise', byteCount: MiB / 2 },
  { label: 'A .zst file', description: 'Already compressed', fileName: 'archive.log.zst', kind: 'logs', byteCount: MiB, format: 'zstd' },
];
