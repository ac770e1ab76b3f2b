/** The plain-TypeScript formats. They race no package, so each row shows our own speed and size. */
import type { FormatId } from '../../../codecs/core/format.ts';
import { MiB } from '../../../codecs/core/limits.ts';
import type { Options } from '../../../codecs/core/options.ts';
import { splitEvery, type Job, type Race } from '../job.ts';

/** The most that LZSS takes. */
const PIECE_BYTES = 4 * MiB;
const NEWLINE = 0x0a;
const EDIT_SPACING_BYTES = 4096;

interface Case {
  name: string;
  format: FormatId;
  options?: Options;
  note?: string;
}

const CASES: Case[] = [
  { name: 'dcl', format: 'dcl' },
  { name: 'lzss', format: 'lzss' },
  {
    name: 'bm',
    format: 'bm',
    note: 'The dictionary is the piece with one byte in 4096 changed, and is hashed in every run.',
  },
  { name: 'seg', format: 'seg', note: 'The last byte of each piece is made a newline.' },
  { name: 'lzf', format: 'lzf' },
  { name: 'lzf-block', format: 'lzf-block' },
  { name: 'quicklz level 1', format: 'quicklz', options: { level: 1 } },
  { name: 'quicklz level 3', format: 'quicklz', options: { level: 3 } },
];

async function loadRace({ format, options }: Case, direction: 'encode' | 'decode'): Promise<Race> {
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
    split: (file) =>
      splitEvery(PIECE_BYTES, file).map((piece) => (format === 'seg' ? piece.with(-1, NEWLINE) : piece)),
    setUp(pieces) {
      for (const piece of pieces)
        optionsOf.set(piece, format === 'bm' ? { dictionary: edited(piece) } : { ...options });
    },
    compressInput: direction === 'decode' ? encode : undefined,
    contenders: [
      direction === 'decode' ? { ...ours, run: decode } : { ...ours, run: encode, restore: decode },
    ],
  };
}

function edited(piece: Uint8Array): Uint8Array {
  return piece.map((byte, index) => (index % EDIT_SPACING_BYTES === 0 ? ~byte : byte));
}

export const jobs: Job[] = CASES.flatMap((entry) =>
  (['encode', 'decode'] as const).map((direction) => ({
    name: `${entry.name} ${direction}`,
    method: `Files are cut every 4 MiB. ${entry.note ?? 'Options are the defaults.'}`,
    packages: [],
    load: () => loadRace(entry, direction),
  })),
);
