/** The plain-TypeScript formats. They race no package, so each row shows our own speed and size. */
import { MiB } from '../../../codecs/core/limits.ts';
import type { Options } from '../../../codecs/core/options.ts';
import { splitEvery, type Job, type Race } from '../job.ts';
import { CASES, inputFor, optionsFor, type Case } from '../specialist-cases.ts';

/** The most that LZSS takes. */
const PIECE_BYTES = 4 * MiB;

async function loadRace(entry: Case, direction: 'encode' | 'decode'): Promise<Race> {
  const { format } = entry;
  const { compress, decompress } = await import('../../../codecs/index.ts');
  // Each piece, and each compressed form of it, leads to its options.
  const optionsOf = new WeakMap<Uint8Array, Options>();
  const encode = async (piece: Uint8Array): Promise<Uint8Array> => {
    const file = await compress(format, piece, optionsOf.get(piece));
    optionsOf.set(file, { ...optionsOf.get(piece), format });
    return file;
  };
  const decode = (file: Uint8Array): Promise<Uint8Array> => decompress(file, optionsOf.get(file));
  const ours = { name: 'Bitlens', isOurs: true };
  return {
    split: (file) => splitEvery(PIECE_BYTES, file).map((piece) => inputFor(entry, piece)),
    setUp(pieces) {
      for (const piece of pieces) optionsOf.set(piece, optionsFor(entry, piece));
    },
    compressInput: direction === 'decode' ? encode : undefined,
    contenders: [
      direction === 'decode' ? { ...ours, run: decode } : { ...ours, run: encode, restore: decode },
    ],
  };
}

export const jobs: Job[] = CASES.flatMap((entry) =>
  (['encode', 'decode'] as const).map((direction) => ({
    name: `${entry.name} ${direction}`,
    method: `Files are cut every 4 MiB. ${entry.note ?? 'Options are the defaults.'}`,
    packages: [],
    load: () => loadRace(entry, direction),
  })),
);
