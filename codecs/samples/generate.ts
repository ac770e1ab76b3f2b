/** Seeded sample data: the same bytes on every machine. */
import { seededRandom } from '../core/random.ts';
import { logLines, proseParagraphs, recordLines } from './text.ts';

export type SampleKind = 'logs' | 'records' | 'prose' | 'integers' | 'noise';

const TEXT_SOURCES = { logs: logLines, records: recordLines, prose: proseParagraphs };

/** At most `byteCount` bytes. Text ends with a whole line. */
export function generateSample(kind: SampleKind, byteCount: number, seed = 1): Uint8Array<ArrayBuffer> {
  const random = seededRandom(seed);
  if (kind === 'noise') return new Uint8Array(byteCount).map(() => random() * 256);
  if (kind === 'integers') return risingIntegers(byteCount, random);
  let text = '';
  for (const line of TEXT_SOURCES[kind](random)) {
    if (text.length + line.length > byteCount) break; // The text is ASCII, so characters are bytes.
    text += line;
  }
  return new TextEncoder().encode(text);
}

/** Little-endian 32-bit numbers that rise in small steps, like a column of timestamps. */
function risingIntegers(byteCount: number, random: () => number): Uint8Array<ArrayBuffer> {
  const view = new DataView(new ArrayBuffer(byteCount - (byteCount % 4)));
  for (let offset = 0, value = 1_000_000; offset < view.byteLength; offset += 4) {
    view.setUint32(offset, value, true);
    value += Math.floor(random() * random() * 6);
  }
  return new Uint8Array(view.buffer);
}
