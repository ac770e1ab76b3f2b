/** Direct routes from one format to another, which skip the search that recompressing would do. */
import type { Coder } from '../core/coder.ts';
import type { FormatId } from '../core/format-id.ts';

export interface Conversion {
  from: FormatId;
  to: FormatId;
  /** One sentence on how it works. */
  summary: string;
  /** Its coder reads the source format, with that format's decoding settings, and writes the target format. */
  load(): Promise<Coder>;
}

function snappyToZstd(from: FormatId, coder: 'convertStream' | 'convertBlock'): Conversion {
  return {
    from,
    to: 'zstd',
    summary: "Keeps the file's own matches, with no new search, and adds zstd's entropy coding.",
    load: async () => (await import('./snappy-to-zstd.ts'))[coder],
  };
}

const CONVERSIONS = [snappyToZstd('snappy', 'convertStream'), snappyToZstd('snappy-block', 'convertBlock')];

export function conversionsFrom(format: FormatId): Conversion[] {
  return CONVERSIONS.filter(({ from }) => from === format);
}
