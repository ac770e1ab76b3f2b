/**
 * Decodes a block's sequences into SEQUENCES, RFC 8878 §3.1.1.3.2.1.2, resolving repeat offsets, §3.1.1.5.
 *
 * The stream is read backward through a window whose highest bit comes next. Rotating it left by a field's width
 * brings that field to the bottom, where the state's mask picks it out. One load nearly always covers a sequence.
 */
import {
  FSE_ACCURACY_LOG,
  LITERAL_LENGTH_TABLE,
  MATCH_LENGTH_TABLE,
  OFFSET_TABLE,
  REPEAT_OFFSETS,
  SEQUENCE_BYTES,
  SEQUENCE_LITERAL_LENGTH,
  SEQUENCE_MATCH_LENGTH,
  SEQUENCE_OFFSET,
  SEQUENCE_TRACE_DISTANCE,
  SEQUENCES,
  STATE_ALL_BITS,
  STATE_BYTES,
  STATE_EXTRA_BITS,
  STATE_EXTRA_MASK,
  STATE_NEXT_BASELINE,
  STATE_NEXT_BITS,
  STATE_NEXT_MASK,
  STATE_SHIFT,
  STATE_VALUE_BASELINE,
  TRACED_OFFSET_VALUE,
  TRACED_STATES,
} from './layout.ts';
import { updateRepeatOffsets } from './repeat-offsets.ts';

/**
 * What a load is sure to give. It also covers all of a sequence but its offset: 26 bits of states, and 31 for two
 * lengths that fit in one block.
 */
const WINDOW_BITS: u32 = 57;

/** `position` is the address, in bits, of the bit read last. */
// @inline
function windowBelow(position: u32): u64 {
  // `-position & 7` is the number of bits already read in the top byte, found without a branch for a whole byte.
  return load<u64>((position - WINDOW_BITS) >> 3) << u64(-position & 7);
}

// @inline
function rotate(window: u64, bitCount: u32): u64 {
  return rotl<u64>(window, u64(bitCount));
}

// @inline
function firstState(table: usize, position: u32): usize {
  const accuracyLog = load<u32>(table, FSE_ACCURACY_LOG);
  return (u32(rotate(windowBelow(position), accuracyLog)) & ((1 << accuracyLog) - 1)) * STATE_BYTES;
}

/** `startBit` is the address, in bits, of the stream's marker. Returns that of the last bit consumed. */
// @inline
function decode(startBit: u32, count: usize, isTraced: bool): u32 {
  let position = startBit;
  let literalState = firstState(LITERAL_LENGTH_TABLE, position);
  position -= load<u32>(LITERAL_LENGTH_TABLE, FSE_ACCURACY_LOG);
  let offsetState = firstState(OFFSET_TABLE, position);
  position -= load<u32>(OFFSET_TABLE, FSE_ACCURACY_LOG);
  let matchState = firstState(MATCH_LENGTH_TABLE, position);
  position -= load<u32>(MATCH_LENGTH_TABLE, FSE_ACCURACY_LOG);

  let repeatOffsets = v128.load(REPEAT_OFFSETS);
  let sequence: usize = SEQUENCES;
  const end = sequence + count * SEQUENCE_BYTES;
  while (true) {
    // Known before any field is read, so that one rarely taken branch stands for all the checks for a refill.
    const sequenceBits =
      u32(load<u8>(offsetState, OFFSET_TABLE + STATE_ALL_BITS)) +
      u32(load<u8>(matchState, MATCH_LENGTH_TABLE + STATE_ALL_BITS)) +
      u32(load<u8>(literalState, LITERAL_LENGTH_TABLE + STATE_ALL_BITS));
    let window = rotate(windowBelow(position), load<u8>(offsetState, OFFSET_TABLE + STATE_EXTRA_BITS));
    const offsetValue =
      load<u32>(offsetState, OFFSET_TABLE + STATE_VALUE_BASELINE) +
      (u32(window) & load<u32>(offsetState, OFFSET_TABLE + STATE_EXTRA_MASK));
    if (sequenceBits > WINDOW_BITS)
      window = windowBelow(position - load<u8>(offsetState, OFFSET_TABLE + STATE_EXTRA_BITS));
    position -= sequenceBits;

    window = rotate(window, load<u8>(matchState, MATCH_LENGTH_TABLE + STATE_EXTRA_BITS));
    const matchLength =
      load<u32>(matchState, MATCH_LENGTH_TABLE + STATE_VALUE_BASELINE) +
      (u32(window) & load<u32>(matchState, MATCH_LENGTH_TABLE + STATE_EXTRA_MASK));
    store<u32>(sequence, matchLength, SEQUENCE_MATCH_LENGTH);
    window = rotate(window, load<u8>(literalState, LITERAL_LENGTH_TABLE + STATE_EXTRA_BITS));
    const literalLength =
      load<u32>(literalState, LITERAL_LENGTH_TABLE + STATE_VALUE_BASELINE) +
      (u32(window) & load<u32>(literalState, LITERAL_LENGTH_TABLE + STATE_EXTRA_MASK));
    store<u32>(sequence, literalLength, SEQUENCE_LITERAL_LENGTH);

    repeatOffsets = updateRepeatOffsets(repeatOffsets, offsetValue, literalLength);
    v128.store32_lane(sequence, repeatOffsets, 0, SEQUENCE_OFFSET);
    if (isTraced) {
      store<u32>(sequence, offsetValue, SEQUENCE_TRACE_DISTANCE + TRACED_OFFSET_VALUE);
      store<u16>(sequence, literalState, SEQUENCE_TRACE_DISTANCE + TRACED_STATES);
      store<u16>(sequence, offsetState, SEQUENCE_TRACE_DISTANCE + TRACED_STATES + 2);
      store<u16>(sequence, matchState, SEQUENCE_TRACE_DISTANCE + TRACED_STATES + 4);
    }
    sequence += SEQUENCE_BYTES;
    if (sequence == end) break;

    // States are byte offsets, so from here on each field is brought to STATE_SHIFT bits above the bottom.
    window = rotate(
      window,
      u32(load<u8>(literalState, LITERAL_LENGTH_TABLE + STATE_NEXT_BITS)) + STATE_SHIFT,
    );
    literalState =
      u32(load<u16>(literalState, LITERAL_LENGTH_TABLE + STATE_NEXT_BASELINE)) +
      (u32(window) & load<u16>(literalState, LITERAL_LENGTH_TABLE + STATE_NEXT_MASK));
    window = rotate(window, load<u8>(matchState, MATCH_LENGTH_TABLE + STATE_NEXT_BITS));
    matchState =
      u32(load<u16>(matchState, MATCH_LENGTH_TABLE + STATE_NEXT_BASELINE)) +
      (u32(window) & load<u16>(matchState, MATCH_LENGTH_TABLE + STATE_NEXT_MASK));
    window = rotate(window, load<u8>(offsetState, OFFSET_TABLE + STATE_NEXT_BITS));
    offsetState =
      u32(load<u16>(offsetState, OFFSET_TABLE + STATE_NEXT_BASELINE)) +
      (u32(window) & load<u16>(offsetState, OFFSET_TABLE + STATE_NEXT_MASK));
  }
  v128.store(REPEAT_OFFSETS, repeatOffsets);
  // The last sequence updates no state, so those bits were not consumed after all.
  position += load<u8>(literalState, LITERAL_LENGTH_TABLE + STATE_NEXT_BITS);
  position += load<u8>(matchState, MATCH_LENGTH_TABLE + STATE_NEXT_BITS);
  return position + load<u8>(offsetState, OFFSET_TABLE + STATE_NEXT_BITS);
}

export function decodeSequences(startBit: u32, count: usize): u32 {
  return decode(startBit, count, false);
}

export function decodeSequencesTraced(startBit: u32, count: usize): u32 {
  return decode(startBit, count, true);
}
