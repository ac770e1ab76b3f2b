/** Size and speed when each record is compressed on its own. */
import type { FormatId } from '../../codecs/core/format-id.ts';
import type { Options } from '../../codecs/core/options.ts';
import { SegReader, SegWriter } from '../../codecs/formats/seg/index.ts';
import { compress, decompress } from '../../codecs/index.ts';
import { toOutput, totalLength, type LabOutput } from './experiment.ts';

/** Long enough for a timer that ticks once a millisecond. */
const LEAST_ROUND_MS = 20;
const FEWEST_ROUNDS = 2;
const MOST_ROUNDS = 4;
const ENOUGH_MS = 150;

export interface Score {
  outputBytes: number;
  /** For one pass over all the records. */
  compressMs: number;
  decompressMs: number;
  example: LabOutput;
}

/** The best of a few rounds, so that neither cold code nor a pause decides the figure. */
async function timed<Result>(pass: () => Promise<Result> | Result): Promise<[Result, number]> {
  let result: Result;
  let bestMs = Infinity;
  let roundCount = 0;
  const deadlineMs = performance.now() + ENOUGH_MS;
  do {
    const startMs = performance.now();
    let passCount = 0;
    do {
      result = await pass();
      passCount++;
    } while (performance.now() - startMs < LEAST_ROUND_MS);
    bestMs = Math.min(bestMs, (performance.now() - startMs) / passCount);
  } while (++roundCount < MOST_ROUNDS && (roundCount < FEWEST_ROUNDS || performance.now() < deadlineMs));
  return [result, bestMs];
}

async function mapInTurn(
  inputs: readonly Uint8Array[],
  code: (input: Uint8Array) => Promise<Uint8Array>,
): Promise<Uint8Array[]> {
  const outputs: Uint8Array[] = [];
  for (const input of inputs) outputs.push(await code(input));
  return outputs;
}

export function compressEach(
  format: FormatId,
  records: readonly Uint8Array[],
  options: Options,
): Promise<Uint8Array[]> {
  return mapInTurn(records, (record) => compress(format, record, options));
}

function checkRestored(name: string, restored: readonly Uint8Array[], records: readonly Uint8Array[]): void {
  const isSame = (record: Uint8Array, index: number): boolean =>
    record.length === restored[index].length && record.every((byte, at) => byte === restored[index][at]);
  if (!records.every(isSame)) throw new Error(`${name} did not restore the records`);
}

export async function scoreFormat(
  format: FormatId,
  records: readonly Uint8Array[],
  options: Options,
  toExample: (output: Uint8Array) => LabOutput,
): Promise<Score> {
  const [outputs, compressMs] = await timed(() => compressEach(format, records, options));
  const decoding = { format, dictionary: options.dictionary };
  const [restored, decompressMs] = await timed(() =>
    mapInTurn(outputs, (output) => decompress(output, decoding)),
  );
  checkRestored(format, restored, records);
  return { outputBytes: totalLength(outputs), compressMs, decompressMs, example: toExample(outputs[0]) };
}

/** seg mines its own patterns from the records and stores them in the file, so they count towards its size. */
export async function scoreSeg(records: readonly Uint8Array[]): Promise<Score> {
  const [file, compressMs] = await timed(() => {
    const writer = new SegWriter();
    for (const record of records) writer.add(record);
    return writer.finish();
  });
  const [restored, decompressMs] = await timed(() => {
    const reader = new SegReader(file);
    return records.map(() => reader.next());
  });
  checkRestored('seg', restored, records);
  return {
    outputBytes: file.length,
    compressMs,
    decompressMs,
    example: toOutput('records.seg', 'seg', file),
  };
}
