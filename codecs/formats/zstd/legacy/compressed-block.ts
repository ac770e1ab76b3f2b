/** A compressed block: a literals section, then a sequences section. */
import { CodecError, count } from '../../../core/errors.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { describeBlockLimit } from '../decoder/block-header.ts';
import { checkOffset } from '../decoder/sequence-walk.ts';
import { SECTION, SEQUENCE, STREAM } from '../parts/sequences.ts';
import type { BlockJob, Inheritance } from './block-job.ts';
import { decodeLiterals } from './literals.ts';
import { SequenceReader } from './sequence-reader.ts';
import { readSequencesHeader, type SequencesHeader } from './sequences-header.ts';

export interface DecodedBlock {
  outputBytes: number;
  /** What the next block inherits. */
  bequest: Inheritance;
}

interface Execution {
  takenLiterals: number;
  matchedBytes: number;
  repeatOffsets: readonly number[];
}

export function decodeCompressedBlock(job: BlockJob): DecodedBlock {
  const { bits, inherited, historyBytes, window, trace } = job;
  const { bytes: literals, huffman = inherited.huffman } = decodeLiterals(job);
  trace?.open(SECTION);
  const header = readSequencesHeader(job);
  if (!header && bits.bitsLeft > 0) {
    const reason = `The block has no sequences, so it must end here, but it has ${count(bits.bitsLeft / 8, 'more byte')}`;
    throw new CodecError('corrupt', reason, bits.bitOffset);
  }
  const { takenLiterals, matchedBytes, repeatOffsets } = header
    ? executeSequences(job, header, literals)
    : { takenLiterals: 0, matchedBytes: 0, repeatOffsets: inherited.repeatOffsets };
  trace?.close({ value: count(header?.count ?? 0, 'sequence') });
  window?.set(literals.subarray(takenLiterals), historyBytes + takenLiterals + matchedBytes);
  const latest = { huffman, tables: header?.tables ?? inherited.tables, repeatOffsets };
  return { outputBytes: literals.length + matchedBytes, bequest: carryOver(job, latest) };
}

function carryOver({ version, inherited }: BlockJob, latest: Inheritance): Inheritance {
  if (version.carriesOver === 'everything') return latest;
  if (version.carriesOver === 'nothing') return { repeatOffsets: version.repeatOffsets };
  return { ...inherited, tables: inherited.tables && latest.tables };
}

function executeSequences(job: BlockJob, header: SequencesHeader, literals: Uint8Array): Execution {
  const { historyBytes, window, trace } = job;
  trace?.open(STREAM);
  const reader = new SequenceReader(job, header);
  let takenLiterals = 0;
  let matchedBytes = 0;
  for (let index = 0; index < header.count; index++) {
    trace?.openSequence(SEQUENCE);
    reader.next(index === header.count - 1);
    const { literalLength, matchLength, offset, repeatCode } = reader;
    const { bitOffset } = reader.stream;
    if (takenLiterals + literalLength > literals.length) {
      const reason = `Sequence ${index} takes ${literalLength} literals, but only ${literals.length - takenLiterals} are left`;
      throw new CodecError('corrupt', reason, bitOffset);
    }
    let position = historyBytes + takenLiterals + matchedBytes;
    checkOffset(index, offset, position + literalLength, bitOffset);
    matchedBytes += matchLength;
    if (literals.length + matchedBytes > MAX_BLOCK_BYTES) {
      const reason = `Sequence ${index} brings the block to ${literals.length + matchedBytes} bytes, over the ${describeBlockLimit(MAX_BLOCK_BYTES)}`;
      throw new CodecError('corrupt', reason, bitOffset);
    }
    if (window) {
      for (let copied = 0; copied < literalLength; copied++)
        window[position++] = literals[takenLiterals + copied];
      for (const end = position + matchLength; position < end; position++)
        window[position] = window[position - offset];
    }
    takenLiterals += literalLength;
    trace?.closeSequence(matchLength, offset, repeatCode, literalLength);
  }
  trace?.close();
  // Old decoders let spare bits and dumps pass. No encoder left any, and with no checksum they are the sign of damage.
  header.dumps?.finish();
  reader.stream.checkUsedUp();
  return { takenLiterals, matchedBytes, repeatOffsets: reader.repeatOffsets };
}
