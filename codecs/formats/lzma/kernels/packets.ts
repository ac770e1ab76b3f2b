/** The packets of LZMA: one loop, which the compiler specialises for each of four modes. */
import { copyBack, copyWide } from '../../../lz/kernels/copies.ts';
import * as at from './layout.ts';
import {
  literalTrees,
  nearTree,
  reversed,
  slotTree,
  sourceOf,
  stateAfterLiteral,
  stateAfterMatch,
  stateAfterRepeat,
  stateAfterShortRepeat,
} from './model.ts';
import { decide, decisionCursor, decodeDirect, decodeMatchedByte, decodeTree } from './range-decoder.ts';
import { recodeCopy, recodeLiteral } from './recoder.ts';

export const DECODE = 0;
/** Also counts the packets, and keeps in CONTEXTS the bytes of the window that they depend on. */
export const SURVEY = 1;
/** Goes over surveyed packets again with CONTEXTS in place of the window, and lists them in PACKETS. */
export const RECORD = 2;
/** Also hands each packet to the recoder. */
export const RECODE = 3;

const END_MARKER: u32 = 0xffffffff;

// @inline
function note(word: i32, value: u32, records: bool): void {
  if (records) store<u32>(at.PACKETS + (load<u32>(at.PACKET_COUNT) - 1) * at.PACKET_BYTES + word * 4, value);
}

// @inline
function decodeLength(model: u32, position: u32, records: bool): u32 {
  let tree = model + at.SHORT_LENGTHS + (position << 4);
  let shortest: u32 = at.SHORTEST_MATCH;
  if (decide(model, records)) {
    if (decide(model + 2, records)) return shortest + 16 + decodeTree(model + at.LONG_LENGTHS, 8, records);
    tree += at.MIDDLE_LENGTHS - at.SHORT_LENGTHS;
    shortest += 8;
  }
  return shortest + decodeTree(tree, 3, records);
}

/** The distance less one. Its slot gives its two highest bits and how many follow. */
// @inline
function decodeDistance(length: u32, records: bool): u32 {
  const slot = decodeTree(at.MODEL + slotTree(length), 6, records);
  if (slot < <u32>at.FIRST_SLOT_WITH_BITS) return slot;
  const bitCount = (slot >> 1) - 1;
  const base = (2 | (slot & 1)) << bitCount;
  if (slot < <u32>at.FIRST_SLOT_WITH_DIRECT_BITS) {
    return base + reversed(decodeTree(at.MODEL + nearTree(slot), bitCount, records), bitCount);
  }
  const middle = decodeDirect(bitCount - at.ALIGN_BITS, records) << at.ALIGN_BITS;
  return base + middle + reversed(decodeTree(at.MODEL + at.ALIGN, at.ALIGN_BITS, records), at.ALIGN_BITS);
}

// @inline
function decodeLiteral(output: u32, state: u32, mode: i32): u32 {
  const records = mode === RECORD;
  let previousByte = records ? load<u32>(at.PREVIOUS_BYTE) : <u32>load<u8>(output - 1);
  if (state < <u32>at.FIRST_STATE_AFTER_COPY) {
    note(at.PACKET_KIND, at.LITERAL, records);
    return decodeTree(at.MODEL + literalTrees(output, previousByte), 8, records);
  }
  const context = load<u32>(at.CONTEXT_CURSOR);
  const matchedByte = <u32>load<u8>(records ? context + 1 : sourceOf(output, load<u32>(at.REPEATS) + 1));
  if (records) previousByte = load<u8>(context);
  if (mode === SURVEY) store<u16>(context, previousByte | (matchedByte << 8));
  if (mode === SURVEY || records) store<u32>(at.CONTEXT_CURSOR, context + 2);
  note(at.PACKET_KIND, at.MATCHED_LITERAL, records);
  return decodeMatchedByte(at.MODEL + literalTrees(output, previousByte), matchedByte, records);
}

/** Moves the repeat distance that the packet names to the front, and returns the kind of packet. */
// @inline
function decodeRepeatChoice(state: u32, position: u32, records: bool): u32 {
  const ofState = at.MODEL + (state << 1);
  if (!decide(ofState + at.IS_OLDER_THAN_0, records)) {
    const isLong = decide(at.MODEL + at.IS_LONG_REPEAT + (state << 5) + (position << 1), records);
    return isLong ? at.REPEAT : at.SHORT_REPEAT;
  }
  let age: u32 = 1;
  if (decide(ofState + at.IS_OLDER_THAN_1, records)) {
    age = 2 + <u32>decide(ofState + at.IS_OLDER_THAN_2, records);
  }
  const distance = load<u32>(at.REPEATS + (age << 2));
  if (age > 2) store<u32>(at.REPEATS + 12, load<u32>(at.REPEATS + 8));
  if (age > 1) store<u32>(at.REPEATS + 8, load<u32>(at.REPEATS + 4));
  store<u32>(at.REPEATS + 4, load<u32>(at.REPEATS));
  store<u32>(at.REPEATS, distance);
  return at.REPEAT + age;
}

/**
 * Starts packets while CURSOR is at most `inputLimit` and OUTPUT below `outputLimit`. The last may run past either, so
 * the caller checks both and, if need be, takes it back as far as PACKET_START.
 */
// @inline
export function decodePackets(inputLimit: u32, outputLimit: u32, mode: i32): i32 {
  const records = mode === RECORD;
  let output = load<u32>(at.OUTPUT);
  let state = load<u32>(at.STATE);
  let status = at.AT_LIMIT;
  // A recording has no window, so its `outputLimit` counts packets.
  while (
    (records ? load<u32>(at.PACKET_COUNT) : output) < outputLimit &&
    load<u32>(at.CURSOR) <= inputLimit
  ) {
    store<u32>(at.PACKET_START, output);
    if (mode === SURVEY || records) store<u32>(at.PACKET_COUNT, load<u32>(at.PACKET_COUNT) + 1);
    note(at.PACKET_STATE, state, records);
    if (records) {
      for (let age = 0; age < 4; age++) note(at.PACKET_REPEATS + age, load<u32>(at.REPEATS + age * 4), true);
    }

    const position = output & load<u32>(at.POSITION_MASK);
    if (!decide(at.MODEL + at.IS_MATCH + (state << 5) + (position << 1), records)) {
      const byte = decodeLiteral(output, state, mode);
      if (records) store<u32>(at.PREVIOUS_BYTE, byte);
      else store<u8>(output, byte);
      note(at.PACKET_VALUE, byte, records);
      note(at.PACKET_END, decisionCursor, records);
      if (mode === RECODE) recodeLiteral(output);
      state = stateAfterLiteral(state);
      output++;
      continue;
    }

    let length: u32 = 1;
    if (decide(at.MODEL + at.IS_REPEAT + (state << 1), records)) {
      const kind = decodeRepeatChoice(state, position, records);
      note(at.PACKET_KIND, kind, records);
      note(at.PACKET_MIDDLE, decisionCursor, records);
      if (kind === <u32>at.SHORT_REPEAT) {
        state = stateAfterShortRepeat(state);
      } else {
        state = stateAfterRepeat(state);
        length = decodeLength(at.MODEL + at.REPEAT_LENGTHS, position, records);
      }
    } else {
      state = stateAfterMatch(state);
      length = decodeLength(at.MODEL + at.MATCH_LENGTHS, position, records);
      note(at.PACKET_KIND, at.MATCH, records);
      note(at.PACKET_MIDDLE, decisionCursor, records);
      store<u32>(at.REPEATS + 12, load<u32>(at.REPEATS + 8));
      store<u32>(at.REPEATS + 8, load<u32>(at.REPEATS + 4));
      store<u32>(at.REPEATS + 4, load<u32>(at.REPEATS));
      store<u32>(at.REPEATS, decodeDistance(length, records));
    }

    const codedDistance = load<u32>(at.REPEATS);
    const distance = codedDistance + 1;
    note(at.PACKET_VALUE, length, records);
    note(at.PACKET_DISTANCE, codedDistance, records);
    note(at.PACKET_END, decisionCursor, records);
    if (!records) {
      if (codedDistance < output - at.WINDOW && codedDistance < load<u32>(at.DICTIONARY_BYTES)) {
        copyBack(output, distance, length);
      } else if (load<u32>(at.WRAP_BYTES) === 0 || codedDistance >= load<u32>(at.DICTIONARY_BYTES)) {
        store<u32>(at.MARKER_LENGTH, length);
        status = codedDistance === END_MARKER ? at.AT_END_MARKER : at.TOO_FAR_BACK;
        break;
      } else {
        const source = sourceOf(output, distance);
        if (source < output) copyBack(output, distance, length);
        else copyWide(output, source, length);
      }
    }
    if (mode === RECODE) recodeCopy(output, length, codedDistance);
    output += length;
  }
  store<u32>(at.OUTPUT, output);
  store<u32>(at.STATE, state);
  return status;
}
