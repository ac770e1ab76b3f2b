import { CodecError } from '../../../core/errors.ts';
import { MODE_COMPRESSED, MODE_PREDEFINED, MODE_REPEAT } from '../constants.ts';
import * as parts from '../parts/sequences.ts';
import { SEQUENCE_ALPHABETS } from '../sequence-codes.ts';
import { describeBlockLimit } from './block-header.ts';
import { MAY_NEED_DICTIONARY, type BlockJob } from './block-job.ts';
import type { Distribution } from './entropy-state.ts';
import { readDistribution } from './fse-description.ts';
import { SEQUENCE_TABLES } from './workspace.ts';

const WHAT = 'The sequences section header';
const MIN_MATCH_BYTES = 3;

const PREDEFINED: Distribution[] = SEQUENCE_ALPHABETS.map((alphabet) => ({
  accuracyLog: alphabet.predefinedAccuracyLog,
  counts: alphabet.predefinedCounts,
  origin: 'predefined',
}));

export interface SequencesHeader {
  count: number;
  /** Both are in the order of SEQUENCE_ALPHABETS, and empty if there are no sequences. */
  modes: number[];
  distributions: Distribution[];
}

/** Sequences_Section_Header and the tables after it, RFC 8878 §3.1.1.3.2.1. It leaves the tables built. */
export function readSequencesHeader(job: BlockJob): SequencesHeader {
  const { bits, trace } = job;
  trace?.open(parts.HEADER);
  const count = readCount(job);
  const modesBit = bits.bitOffset;
  const modes = count > 0 ? readModes(job) : [];
  trace?.close();
  const distributions = modes.map((mode, index) => {
    const distribution = chooseDistribution(job, index, mode, modesBit + 6 - 2 * index);
    job.workspace.buildFseTable(SEQUENCE_TABLES[index], distribution);
    return distribution;
  });
  if (count > 0) job.entropy.distributions = distributions;
  return { count, modes, distributions };
}

function readCount({ bits, maxBlockBytes, leniency, trace }: BlockJob): number {
  const start = bits.bitOffset;
  let count = bits.read(8, WHAT);
  if (count === 255) count = bits.read(16, WHAT) + 0x7f00;
  else if (count >= 128) count = (count - 128) * 256 + bits.read(8, WHAT);
  trace?.field(parts.COUNT, start, bits.bitOffset, count);
  if (count === 0 && bits.bitOffset - start > 8) leniency?.note('longZeroCount', start);
  const mostSequences = Math.floor(maxBlockBytes / MIN_MATCH_BYTES);
  if (count > mostSequences) {
    throw new CodecError(
      'corrupt',
      `Number_of_Sequences is ${count}, but at most ${mostSequences} fit in the ${describeBlockLimit(maxBlockBytes)}`,
      start,
    );
  }
  return count;
}

function readModes({ bits, trace }: BlockJob): number[] {
  const start = bits.bitOffset;
  const byte = bits.read(8, WHAT);
  const modes = [byte >> 6, (byte >> 4) & 3, (byte >> 2) & 3];
  if (trace) {
    trace.field(parts.RESERVED, start, start + 2, byte & 3);
    modes.forEach((mode, index) =>
      trace.field(parts.ALPHABETS[index].mode, start + 6 - 2 * index, start + 8 - 2 * index, mode),
    );
  }
  if ((byte & 3) !== 0) {
    throw new CodecError(
      'corrupt',
      `The reserved bits of Symbol_Compression_Modes are ${byte & 3}, but must be 0`,
      start,
    );
  }
  return modes;
}

function chooseDistribution(job: BlockJob, index: number, mode: number, modeBit: number): Distribution {
  const { bits, trace } = job;
  const { name, baselines, maxAccuracyLog } = SEQUENCE_ALPHABETS[index];
  if (mode === MODE_PREDEFINED) return PREDEFINED[index];
  if (mode === MODE_REPEAT) {
    if (job.entropy.distributions) return job.entropy.distributions[index];
    const reason = `The block repeats the previous ${name} table, but there is none. ${MAY_NEED_DICTIONARY}`;
    throw new CodecError('corrupt', reason, modeBit);
  }
  trace?.open(parts.ALPHABETS[index].table);
  const distribution =
    mode === MODE_COMPRESSED
      ? readDistribution(bits, name, baselines.length, maxAccuracyLog, trace)
      : readRleCode(job, name, baselines.length);
  trace?.close();
  return distribution;
}

export function readRleCode(
  { bits, trace }: Pick<BlockJob, 'bits' | 'trace'>,
  name: string,
  codeLimit: number,
): Distribution {
  const origin = bits.bitOffset;
  const code = bits.read(8, `The ${name} table`);
  trace?.field(parts.RLE_CODE, origin, bits.bitOffset, code);
  if (code >= codeLimit) {
    throw new CodecError(
      'corrupt',
      `The RLE ${name} code is ${code}, but the last allowed is ${codeLimit - 1}`,
      origin,
    );
  }
  const counts = new Array<number>(code + 1).fill(0);
  counts[code] = 1;
  return { accuracyLog: 0, counts, origin };
}
