/** One block, RFC 8878 §3.1.1.2, in whichever of the three types is smallest. */
import { SEQUENCE_BYTES } from '../../../../lz/kernels/layout.ts';
import { findMatchEnd } from '../../../../lz/kernels/matches.ts';
import { BLOCK_COMPRESSED, BLOCK_RAW, BLOCK_RLE } from '../../constants.ts';
import { BLOCK_HEADER_BYTES, FRAME_STATE, STATE_BYTES, WORKING_STATE } from './layout.ts';
import { gatherLiterals, writeLiteralsSection } from './literals-section.ts';
import { codeSequences } from './sequence-coding.ts';
import { writeSequencesSection } from './sequences-section.ts';

function writeHeader(output: usize, type: u32, size: u32): void {
  const header = (type << 1) | (size << 3);
  store<u16>(output, header);
  store<u8>(output, header >> 16, 2);
}

/**
 * Encodes the bytes [start, end), whose matches are the range [firstSequence, endSequence) of a sequence store, and
 * returns where the block ends. The entropy state at `state` moves on only if the block is a compressed one, just as
 * a decoder's does. To price a block without committing to it, pass a copy of the state.
 */
export function writeBlockFrom(
  output: usize,
  state: usize,
  start: usize,
  end: usize,
  firstSequence: usize,
  endSequence: usize,
  compressesLiterals: bool,
): usize {
  const content = output + BLOCK_HEADER_BYTES;
  const size = u32(end - start);
  // A run of one byte is a match at distance 1, which is measured 16 bytes at a time.
  if (size > 1 && findMatchEnd(start + 1, 1, end) == end) {
    writeHeader(output, BLOCK_RLE, size);
    store<u8>(content, load<u8>(start));
    return content + 1;
  }

  memory.copy(WORKING_STATE, state, STATE_BYTES);
  const literalCount = gatherLiterals(start, end, firstSequence, endSequence);
  const literalsEnd = writeLiteralsSection(content, literalCount, compressesLiterals);
  codeSequences(start, firstSequence, endSequence);
  const contentEnd = writeSequencesSection(literalsEnd, u32(endSequence - firstSequence) / SEQUENCE_BYTES);
  if (contentEnd - content < size) {
    writeHeader(output, BLOCK_COMPRESSED, u32(contentEnd - content));
    memory.copy(state, WORKING_STATE, STATE_BYTES);
    return contentEnd;
  }

  writeHeader(output, BLOCK_RAW, size);
  memory.copy(content, start, size);
  return content + size;
}

/** Writes the frame's next block, and returns where it ends. Last_Block is the lowest bit of the header. */
export function writeBlock(
  output: usize,
  start: usize,
  end: usize,
  firstSequence: usize,
  endSequence: usize,
  compressesLiterals: bool,
  isLast: bool,
): usize {
  const blockEnd = writeBlockFrom(
    output,
    FRAME_STATE,
    start,
    end,
    firstSequence,
    endSequence,
    compressesLiterals,
  );
  store<u8>(output, load<u8>(output) | u8(isLast));
  return blockEnd;
}
