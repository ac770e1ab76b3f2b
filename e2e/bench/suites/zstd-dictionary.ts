/** Small records with a trained dictionary, where the cost of each call matters more than that of each byte. */
import { KiB } from '../../../codecs/core/limits.ts';
import { splitEvery, type Job, type Race } from '../job.ts';

const BOKUWEB = '@bokuweb/zstd-wasm';
const LEVEL = 3;
const RECORD_BYTES = KiB;
const RECORDS_PER_SAMPLE = 8;
const DICTIONARY_BYTES = 32 * KiB;
const METHOD =
  `Files are cut into records of 1 KiB, and each is coded by a call of its own, ` +
  `at level ${LEVEL} with no checksum. One dictionary of ${DICTIONARY_BYTES / KiB} KiB is trained on one record in ${RECORDS_PER_SAMPLE}. ` +
  'The package keeps its context between calls, but has no way to keep a prepared dictionary.';

async function loadRace(direction: 'encode' | 'decode'): Promise<Race> {
  const { compress, decompress, trainDictionary } = await import('../../../codecs/index.ts');
  const libzstd = await import('../peers/libzstd.ts');
  const [encoder, decoder] = [libzstd.createCCtx(), libzstd.createDCtx()];
  let dictionary: Uint8Array;
  const encode = (record: Uint8Array) => libzstd.compressUsingDict(encoder, record, dictionary, LEVEL);
  const restore = (frame: Uint8Array) => libzstd.decompressUsingDict(decoder, frame, dictionary);
  const shared = {
    split: (file: Uint8Array) => splitEvery(RECORD_BYTES, file),
    async setUp(records: Uint8Array[]) {
      const samples = records.filter((_, index) => index % RECORDS_PER_SAMPLE === 0);
      dictionary = await trainDictionary(samples, { size: DICTIONARY_BYTES });
    },
  };
  if (direction === 'decode') {
    return {
      ...shared,
      compressInput: encode,
      contenders: [
        { name: 'Bitlens', isOurs: true, run: (frame) => decompress(frame, { dictionary }) },
        { name: BOKUWEB, run: restore },
      ],
    };
  }
  return {
    ...shared,
    contenders: [
      {
        name: 'Bitlens',
        isOurs: true,
        run: (record) => compress('zstd', record, { level: LEVEL, checksum: false, dictionary }),
        restore,
      },
      { name: BOKUWEB, run: encode, restore },
    ],
  };
}

export const jobs: Job[] = (['encode', 'decode'] as const).map((direction) => ({
  name: `zstd ${direction} 1 KB records with a dictionary`,
  method: METHOD,
  packages: [BOKUWEB],
  load: () => loadRace(direction),
}));
