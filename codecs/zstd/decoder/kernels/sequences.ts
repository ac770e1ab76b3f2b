/**
 * Decodes a block's sequences into SEQUENCES, RFC 8878 §3.1.1.3.2.1.2, resolving repeat offsets, §3.1.1.5.
 *
 * The stream is read backward. `window` holds the eight bytes at `address`, of which the low `unread` bits are still
 * to come, highest first. A reload leaves at least 56, which nearly always covers a whole sequence.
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

/** The extra bits of both lengths. */
const MOST_LENGTH_BITS: u32 = 16 + 16;
/** The three state updates, and the bits below them that are shifted in when states are scaled to byte offsets. */
const MOST_STATE_BITS: u32 = 9 + 9 + 8 + STATE_SHIFT;
/** Added to a count of unread bits, this makes a reload of up to 63. */
const RELOADED_BITS: u32 = 56;

// @inline
function bitsAt(window: u64, position: u32): u32 {
  return u32(window >> u64(position));
}

// @inline
function stepBack(address: usize, unread: u32): usize {
  return address + (unread >> 3) - (RELOADED_BITS >> 3);
}

// @inline
function firstState(table: usize, window: u64, position: u32): usize {
  return (bitsAt(window, position) & ((1 << load<u32>(table, FSE_ACCURACY_LOG)) - 1)) * STATE_BYTES;
}

/** `startBit` is the address, in bits, of the stream's marker. Returns that of the last bit consumed. */
// @inline
function decode(startBit: u32, count: usize, isTraced: bool): u32 {
  let address: usize = stepBack(0, startBit);
  let unread = (startBit & 7) | RELOADED_BITS;
  let window = load<u64>(address);
  unread -= load<u32>(LITERAL_LENGTH_TABLE, FSE_ACCURACY_LOG);
  let literalState = firstState(LITERAL_LENGTH_TABLE, window, unread);
  unread -= load<u32>(OFFSET_TABLE, FSE_ACCURACY_LOG);
  let offsetState = firstState(OFFSET_TABLE, window, unread);
  unread -= load<u32>(MATCH_LENGTH_TABLE, FSE_ACCURACY_LOG);
  let matchState = firstState(MATCH_LENGTH_TABLE, window, unread);

  let latest = load<u32>(REPEAT_OFFSETS);
  let second = load<u32>(REPEAT_OFFSETS, 4);
  let third = load<u32>(REPEAT_OFFSETS, 8);
  let sequence: usize = SEQUENCES;
  const end = sequence + count * SEQUENCE_BYTES;
  while (true) {
    address = stepBack(address, unread);
    unread |= RELOADED_BITS;
    window = load<u64>(address);

    unread -= load<u8>(offsetState, OFFSET_TABLE + STATE_EXTRA_BITS);
    const offsetValue =
      load<u32>(offsetState, OFFSET_TABLE + STATE_VALUE_BASELINE) +
      (bitsAt(window, unread) & load<u32>(offsetState, OFFSET_TABLE + STATE_EXTRA_MASK));
    if (unread < MOST_LENGTH_BITS) {
      address = stepBack(address, unread);
      unread |= RELOADED_BITS;
      window = load<u64>(address);
    }
    unread -= load<u8>(matchState, MATCH_LENGTH_TABLE + STATE_EXTRA_BITS);
    const matchLength =
      load<u32>(matchState, MATCH_LENGTH_TABLE + STATE_VALUE_BASELINE) +
      (bitsAt(window, unread) & load<u32>(matchState, MATCH_LENGTH_TABLE + STATE_EXTRA_MASK));
    store<u32>(sequence, matchLength, SEQUENCE_MATCH_LENGTH);
    unread -= load<u8>(literalState, LITERAL_LENGTH_TABLE + STATE_EXTRA_BITS);
    const literalLength =
      load<u32>(literalState, LITERAL_LENGTH_TABLE + STATE_VALUE_BASELINE) +
      (bitsAt(window, unread) & load<u32>(literalState, LITERAL_LENGTH_TABLE + STATE_EXTRA_MASK));
    store<u32>(sequence, literalLength, SEQUENCE_LITERAL_LENGTH);

    if (offsetValue > 3) {
      third = second;
      second = latest;
      latest = offsetValue - 3;
    } else {
      const choice = offsetValue + u32(literalLength == 0);
      let offset = select<u32>(latest, second, choice == 1);
      offset = select<u32>(third, offset, choice == 3);
      offset = select<u32>(latest - 1, offset, choice == 4);
      third = select<u32>(second, third, choice > 2);
      second = select<u32>(latest, second, choice > 1);
      latest = offset;
    }
    store<u32>(sequence, latest, SEQUENCE_OFFSET);
    if (isTraced) {
      store<u32>(sequence, offsetValue, SEQUENCE_TRACE_DISTANCE + TRACED_OFFSET_VALUE);
      store<u16>(sequence, literalState, SEQUENCE_TRACE_DISTANCE + TRACED_STATES);
      store<u16>(sequence, offsetState, SEQUENCE_TRACE_DISTANCE + TRACED_STATES + 2);
      store<u16>(sequence, matchState, SEQUENCE_TRACE_DISTANCE + TRACED_STATES + 4);
    }
    sequence += SEQUENCE_BYTES;
    if (sequence == end) break;

    if (unread < MOST_STATE_BITS) {
      address = stepBack(address, unread);
      unread |= RELOADED_BITS;
      window = load<u64>(address);
    }
    unread -= STATE_SHIFT + u32(load<u8>(literalState, LITERAL_LENGTH_TABLE + STATE_NEXT_BITS));
    literalState =
      u32(load<u16>(literalState, LITERAL_LENGTH_TABLE + STATE_NEXT_BASELINE)) +
      (bitsAt(window, unread) & load<u16>(literalState, LITERAL_LENGTH_TABLE + STATE_NEXT_MASK));
    unread -= load<u8>(matchState, MATCH_LENGTH_TABLE + STATE_NEXT_BITS);
    matchState =
      u32(load<u16>(matchState, MATCH_LENGTH_TABLE + STATE_NEXT_BASELINE)) +
      (bitsAt(window, unread) & load<u16>(matchState, MATCH_LENGTH_TABLE + STATE_NEXT_MASK));
    unread -= load<u8>(offsetState, OFFSET_TABLE + STATE_NEXT_BITS);
    offsetState =
      u32(load<u16>(offsetState, OFFSET_TABLE + STATE_NEXT_BASELINE)) +
      (bitsAt(window, unread) & load<u16>(offsetState, OFFSET_TABLE + STATE_NEXT_MASK));
    unread += STATE_SHIFT;
  }
  store<u32>(REPEAT_OFFSETS, latest);
  store<u32>(REPEAT_OFFSETS, second, 4);
  store<u32>(REPEAT_OFFSETS, third, 8);
  return u32(address) * 8 + unread;
}

export function decodeSequences(startBit: u32, count: usize): u32 {
  return decode(startBit, count, false);
}

export function decodeSequencesTraced(startBit: u32, count: usize): u32 {
  return decode(startBit, count, true);
}
