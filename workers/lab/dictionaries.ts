/** Trains a dictionary, and scores it on records that the trainer never saw. */
import { concatBytes } from '../../codecs/core/bytes.ts';
import type { FormatId } from '../../codecs/core/format-id.ts';
import { KiB, MiB } from '../../codecs/core/limits.ts';
import type { Options } from '../../codecs/core/options.ts';
import { parseDictionary } from '../../codecs/formats/zstd/dictionary.ts';
import { thinOut } from '../../codecs/formats/zstd/training/corpus.ts';
import { trainDictionary } from '../../codecs/index.ts';
import { registry } from '../../codecs/registry.ts';
import { countSteps, cutInPieces, toFile, toOutput, totalLength, type LabContext } from './experiment.ts';
import { lookInside, originsOf } from './inspection.ts';
import { compressEach, scoreFormat, scoreSeg, type Score } from './record-scores.ts';
import { readRecords, type RecordSource } from './records.ts';

const FORMATS: readonly FormatId[] = ['zstd', 'lz4-block', 'zlib', 'lzss'];
const SWEEP_SIZES = [0.25, 1, 4, 16, 64, 110].map((size) => size * KiB);
const PIECE_SIZES = Array.from({ length: 11 }, (_, index) => 64 << index);
const MOST_PIECES = 200;
/** The sweep trains many times, so it takes less of a large input. */
const MOST_SWEEP_BYTES = MiB;

export interface DictionaryJob extends RecordSource {
  sizeBytes: number;
  level: number;
}

export interface DictionaryReport {
  dictionary: File;
  trainingCount: number;
  heldOutCount: number;
  heldOutBytes: number;
  /** zstd is first. */
  scores: { format: FormatId; alone: Score; helped: Score }[];
  seg: Score;
  /** Its dictionaries are trained on `sweepTrainingCount` of the training records. */
  bySize: { dictionaryBytes: number; outputBytes: number }[];
  sweepTrainingCount: number;
  /** `gain` is the size without the dictionary over the size with it. */
  byRecordSize: { recordBytes: number; gain: number }[];
  /** How many records save as many bytes as the dictionary has; undefined if it saves none. */
  paybackRecords: number | undefined;
  content: Uint8Array;
  /** For each byte of the content, how often the held-out records copied it. */
  uses: Uint32Array;
}

export async function studyDictionary(
  { sizeBytes, level, ...source }: DictionaryJob,
  context: LabContext,
): Promise<DictionaryReport> {
  const begin = countSteps(context, 5 + 2 * FORMATS.length + SWEEP_SIZES.length);
  begin('Reading the records');
  const { training, heldOut } = await readRecords(source);
  begin('Training');
  const trained = await trainDictionary(training, { size: sizeBytes });
  const dictionary = toFile(trained, 'records.dict');
  const { content } = parseDictionary(trained);
  const zstd: Options = { level, checksum: false };
  const zstdBytes = async (records: readonly Uint8Array[], bytes?: Uint8Array): Promise<number> =>
    totalLength(await compressEach('zstd', records, { ...zstd, dictionary: bytes }));

  const scores: DictionaryReport['scores'] = [];
  for (const format of FORMATS) {
    const { name, extensions, takesTrainedDictionary } = registry.get(format);
    const score = (bytes?: Uint8Array): Promise<Score> => {
      begin(`Scoring ${name}`);
      const decodeOptions = bytes && { dictionary: toFile(bytes, dictionary.name) };
      return scoreFormat(format, heldOut, { ...(format === 'zstd' && zstd), dictionary: bytes }, (output) =>
        toOutput(`record${Object.keys(extensions)[0]}`, format, output, decodeOptions),
      );
    };
    scores.push({
      format,
      alone: await score(),
      helped: await score(takesTrainedDictionary ? trained : content),
    });
  }
  begin('Scoring seg');
  const seg = await scoreSeg(heldOut);

  const bySize: DictionaryReport['bySize'] = [];
  const sweepTraining = thinOut(training, MOST_SWEEP_BYTES);
  for (const size of SWEEP_SIZES) {
    begin('Training other sizes');
    const other = await trainDictionary(sweepTraining, { size });
    if (other.length === bySize.at(-1)?.dictionaryBytes) break; // The records have no more to give.
    bySize.push({ dictionaryBytes: other.length, outputBytes: await zstdBytes(heldOut, other) });
  }
  bySize.sort((first, second) => first.dictionaryBytes - second.dictionaryBytes);

  begin('Trying other record sizes');
  const joined = concatBytes(heldOut);
  const byRecordSize: DictionaryReport['byRecordSize'] = [];
  for (const recordBytes of PIECE_SIZES.filter((size) => size <= joined.length)) {
    const pieces = cutInPieces(joined, recordBytes, MOST_PIECES);
    byRecordSize.push({ recordBytes, gain: (await zstdBytes(pieces)) / (await zstdBytes(pieces, trained)) });
  }

  begin('Tracing the matches');
  const uses = await countUses(
    await compressEach('zstd', heldOut, { ...zstd, dictionary: trained }),
    trained,
  );
  const savedBytes = scores[0].alone.outputBytes - scores[0].helped.outputBytes;
  return {
    dictionary,
    trainingCount: training.length,
    heldOutCount: heldOut.length,
    heldOutBytes: joined.length,
    scores,
    seg,
    bySize,
    sweepTrainingCount: sweepTraining.length,
    byRecordSize,
    paybackRecords: savedBytes > 0 ? Math.ceil((trained.length * heldOut.length) / savedBytes) : undefined,
    content,
    uses,
  };
}

async function countUses(frames: readonly Uint8Array[], dictionary: Uint8Array): Promise<Uint32Array> {
  const uses = new Uint32Array(parseDictionary(dictionary).content.length);
  for (const frame of frames) {
    const inspector = await lookInside('zstd', frame, { dictionary });
    for (const { source, dictionaryStart, length } of originsOf(inspector, uses.length)) {
      if (source === 'dictionary')
        for (let index = 0; index < length; index++) uses[dictionaryStart + index]++;
    }
  }
  return uses;
}
