/** Compressed blocks, RFC 8878 §3.1.1.3: a literals section, then a sequences section. */
import type { BitReader } from '../../../bits/bit-reader.ts';
import { CodecError, count } from '../../../core/errors.ts';
import { SECTION } from '../parts/sequences.ts';
import { findStartMarker } from './backward-stream.ts';
import { memoryBit, type BlockJob } from './block-job.ts';
import { BLOCK, HISTORY, REPEAT_OFFSETS } from './kernels/layout.ts';
import { decodeLiterals, type Literals } from './literals.ts';
import { loadRepeatOffsets, OFFSET, SEQUENCE_STREAM, walkSequences } from './sequence-walk.ts';
import { readSequencesHeader, type SequencesHeader } from './sequences-header.ts';

interface Sections {
  literals: Literals;
  header: SequencesHeader;
  stream: BitReader;
}

function readUpToSequenceStream(job: BlockJob): Sections {
  job.workspace.kernel.bytes.set(job.bits.bytes, BLOCK);
  const literals = decodeLiterals(job);
  job.trace?.open(SECTION);
  const header = readSequencesHeader(job);
  const stream = job.bits.rest('the sequence bitstream');
  if (header.count === 0 && stream.bytes.length > 0) {
    const reason = `The block has no sequences, so it must end here, but it has ${count(stream.bytes.length, 'more byte')}`;
    throw new CodecError('corrupt', reason, stream.startBit);
  }
  return { literals, header, stream };
}

/** Writes the block after the history, where the caller has made room, and returns its size. */
export function decodeCompressedBlock(job: BlockJob): number {
  const { literals, header, stream } = readUpToSequenceStream(job);
  const { kernel, view } = job.workspace;
  loadRepeatOffsets(job);
  const isStreamSound =
    header.count === 0 ||
    kernel.exports.decodeSequences(memoryBit(job, findStartMarker(stream, SEQUENCE_STREAM)), header.count) ===
      memoryBit(job, stream.startBit);
  const outputBytes = isStreamSound
    ? kernel.exports.executeSequences(
        header.count,
        literals.address,
        literals.count,
        HISTORY + job.historyBytes,
        job.maxBlockBytes,
      )
    : -1;
  if (outputBytes < 0) {
    walkSequences(job, header, stream, literals.count);
    throw new CodecError('corrupt', 'The sequences of this block cannot be executed', stream.startBit);
  }
  if (header.count > 0) {
    job.leniency?.checkOffsets({
      memory: view,
      count: header.count,
      blockBytes: outputBytes,
      offsetCodeCount: header.distributions[OFFSET].counts.length,
      repeatOffsets: job.entropy.repeatOffsets,
      offsetBitOf(index) {
        const offsetBits: number[] = [];
        walkSequences(job, header, stream, literals.count, (bit) => offsetBits.push(bit));
        return offsetBits[index];
      },
    });
  }
  job.entropy.repeatOffsets = [0, 4, 8].map((offset) => view.getUint32(REPEAT_OFFSETS + offset, true));
  return outputBytes;
}

/** Reports every bit of the block to the job's trace. It needs only the size of the history, not its bytes. */
export function traceCompressedBlock(job: BlockJob): void {
  const { literals, header, stream } = readUpToSequenceStream(job);
  if (header.count > 0) walkSequences(job, header, stream, literals.count);
  job.trace?.close({ value: count(header.count, 'sequence') });
}
