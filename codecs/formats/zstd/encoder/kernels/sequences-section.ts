/** Sequences_Section, RFC 8878 §3.1.1.3.2. */
import { finishBackwardStream, resumeBits } from '../../../../entropy/kernels/bit-writer.ts';
import {
  bitsToShed,
  enterSymbol,
  firstFseState,
  writeFseState,
} from '../../../../entropy/kernels/fse-encoder.ts';
import { writeCodeTable } from './code-tables.ts';
import {
  ALPHABET_COUNT,
  CODE_TABLE_BYTES,
  CODED_BYTES,
  CODED_EXTRA_BIT_COUNT,
  CODED_LITERAL_LENGTH_CODE,
  CODED_MATCH_LENGTH_CODE,
  CODED_OFFSET_CODE,
  CODED_SEQUENCES,
  LITERAL_LENGTH_ALPHABET,
  MATCH_LENGTH_ALPHABET,
  OFFSET_ALPHABET,
  STATE_CODE_TABLES,
  WORKING_STATE,
} from './layout.ts';

const TABLES: usize = WORKING_STATE + STATE_CODE_TABLES;
const LITERAL_LENGTH_TABLE: usize = TABLES + LITERAL_LENGTH_ALPHABET * CODE_TABLE_BYTES;
const OFFSET_TABLE: usize = TABLES + OFFSET_ALPHABET * CODE_TABLE_BYTES;
const MATCH_LENGTH_TABLE: usize = TABLES + MATCH_LENGTH_ALPHABET * CODE_TABLE_BYTES;
const FIRST_THREE_BYTE_COUNT: u32 = 0x7f00;

/** Number_of_Sequences, §3.1.1.3.2.1. */
function writeSequenceCount(output: usize, count: u32): usize {
  if (count < 128) {
    store<u8>(output, count);
    return output + 1;
  }
  if (count < FIRST_THREE_BYTE_COUNT) {
    store<u16>(output, bswap<u16>(u16(0x8000 | count)));
    return output + 2;
  }
  store<u32>(output, 0xff | ((count - FIRST_THREE_BYTE_COUNT) << 8));
  return output + 3;
}

/** §3.1.1.3.2.1.2, in reverse: the last sequence goes first, and the states that a decoder starts from go last. */
function writeBitstream(output: usize, count: u32): usize {
  let coded: usize = CODED_SEQUENCES + (count - 1) * CODED_BYTES;
  let literalState = firstFseState(LITERAL_LENGTH_TABLE, load<u8>(coded, CODED_LITERAL_LENGTH_CODE));
  let offsetState = firstFseState(OFFSET_TABLE, load<u8>(coded, CODED_OFFSET_CODE));
  let matchState = firstFseState(MATCH_LENGTH_TABLE, load<u8>(coded, CODED_MATCH_LENGTH_CODE));
  let pending: u64 = 0;
  let pendingBits: u32 = 0;
  for (;;) {
    // At most 33 bits are pending here: 7 left over and 26 from the states.
    const extraBits = load<u64>(coded);
    const totalBits = pendingBits + load<u8>(coded, CODED_EXTRA_BIT_COUNT);
    pending |= extraBits << pendingBits;
    // Only very long offsets and lengths overflow the word, so this branch is predictable.
    if (totalBits >= 64) {
      store<u64>(output, pending);
      output += 8;
      pending = extraBits >> (64 - pendingBits);
    }
    // One store for each sequence, full or not; the output moves on by the whole bytes.
    store<u64>(output, pending);
    output += (totalBits >> 3) & 7;
    pending >>= totalBits & 56;
    pendingBits = totalBits & 7;
    if (coded == CODED_SEQUENCES) break;
    coded -= CODED_BYTES;

    let code: u32 = load<u8>(coded, CODED_OFFSET_CODE);
    let bitCount = bitsToShed(OFFSET_TABLE, offsetState, code);
    let rest = offsetState >> bitCount;
    // The XOR leaves the bits that were shed, from a shift that is needed anyway, so no mask is built.
    pending |= u64(offsetState ^ (rest << bitCount)) << pendingBits;
    pendingBits += bitCount;
    offsetState = enterSymbol(OFFSET_TABLE, rest, code);

    code = load<u8>(coded, CODED_MATCH_LENGTH_CODE);
    bitCount = bitsToShed(MATCH_LENGTH_TABLE, matchState, code);
    rest = matchState >> bitCount;
    pending |= u64(matchState ^ (rest << bitCount)) << pendingBits;
    pendingBits += bitCount;
    matchState = enterSymbol(MATCH_LENGTH_TABLE, rest, code);

    code = load<u8>(coded, CODED_LITERAL_LENGTH_CODE);
    bitCount = bitsToShed(LITERAL_LENGTH_TABLE, literalState, code);
    rest = literalState >> bitCount;
    pending |= u64(literalState ^ (rest << bitCount)) << pendingBits;
    pendingBits += bitCount;
    literalState = enterSymbol(LITERAL_LENGTH_TABLE, rest, code);
  }
  resumeBits(output, pending, pendingBits);
  writeFseState(MATCH_LENGTH_TABLE, matchState);
  writeFseState(OFFSET_TABLE, offsetState);
  writeFseState(LITERAL_LENGTH_TABLE, literalState);
  return finishBackwardStream();
}

/** Writes the coded sequences, and returns where the section ends. */
export function writeSequencesSection(output: usize, count: u32): usize {
  const modes = writeSequenceCount(output, count);
  if (count == 0) return modes;
  store<u8>(modes, 0);
  let position = modes + 1;
  for (let alphabet = 0; alphabet < ALPHABET_COUNT; alphabet++) {
    position = writeCodeTable(position, modes, alphabet, count);
  }
  return writeBitstream(position, count);
}
