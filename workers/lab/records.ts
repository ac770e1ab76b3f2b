/** From the user's files to records, split into those that train a dictionary and those that score it. */
import { CodecError, count } from '../../codecs/core/errors.ts';
import { KiB, MiB } from '../../codecs/core/limits.ts';
import { seededRandom } from '../../codecs/core/random.ts';
import { readBytes } from './experiment.ts';

const MOST_READ_BYTES = 8 * MiB;
/** A dictionary helps at the start of a record, and the trainer looks no further than this. */
const MOST_RECORD_BYTES = 128 * KiB;
const SHORTEST_RECORD_BYTES = 8;
/** Enough to hold two out and leave the trainer the seven that it needs. */
const FEWEST_RECORDS = 10;
const HELD_OUT_SHARE = 1 / 5;
const MOST_HELD_OUT = 300;
const NEWLINE = 0x0a;

export interface RecordSets {
  training: Uint8Array[];
  heldOut: Uint8Array[];
  /** Sentences on whatever was left out. */
  omissions: string[];
}

function linesOf(bytes: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  for (let start = 0; start < bytes.length;) {
    const newline = bytes.indexOf(NEWLINE, start);
    const end = newline < 0 ? bytes.length : newline;
    lines.push(bytes.subarray(start, end));
    start = end + 1;
  }
  return lines;
}

function shuffled<Item>(items: readonly Item[]): Item[] {
  const random = seededRandom(1);
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((first, second) => first.key - second.key).map(({ item }) => item);
}

/** One file gives a record for each line, and several give one each. */
export async function readRecords(files: readonly Blob[]): Promise<RecordSets> {
  const omissions: string[] = [];
  let records: Uint8Array[];
  if (files.length === 1) {
    records = linesOf(await readBytes(files[0], MOST_READ_BYTES));
    if (files[0].size > MOST_READ_BYTES)
      omissions.push(`Only the first ${MOST_READ_BYTES / MiB} MiB of the file are used.`);
  } else {
    let room = MOST_READ_BYTES;
    const taken = shuffled(files).filter(({ size }) => (room -= Math.min(size, MOST_RECORD_BYTES + 1)) >= 0);
    records = await Promise.all(taken.map((file) => readBytes(file, MOST_RECORD_BYTES + 1)));
    if (taken.length < files.length)
      omissions.push(`A random ${taken.length} of the ${files.length} files are used.`);
  }
  if (records.some(({ length }) => length > MOST_RECORD_BYTES))
    omissions.push(`Records are cut to their first ${MOST_RECORD_BYTES / KiB} KiB.`);
  const usable = shuffled(records.filter(({ length }) => length >= SHORTEST_RECORD_BYTES)).map((record) =>
    record.subarray(0, MOST_RECORD_BYTES),
  );
  if (usable.length < FEWEST_RECORDS) {
    const found = count(usable.length, files.length === 1 ? 'such line' : 'such file');
    const reason = `Training and scoring need at least ${FEWEST_RECORDS} records of ${SHORTEST_RECORD_BYTES} bytes or more, but this has ${found}. Add ${FEWEST_RECORDS - usable.length} more; a few hundred make a much better dictionary.`;
    throw new CodecError('bad-option', reason);
  }
  if (usable.length < records.length)
    omissions.push(
      `Left out: ${count(records.length - usable.length, 'record')} under ${SHORTEST_RECORD_BYTES} bytes.`,
    );
  const heldOutCount = Math.min(MOST_HELD_OUT, Math.floor(usable.length * HELD_OUT_SHARE));
  return { training: usable.slice(heldOutCount), heldOut: usable.slice(0, heldOutCount), omissions };
}
