/**
 * The literals and matches of a compressed block, RFC 1951 §3.2.5.
 *
 * `decodeQuickly` takes the common tokens while input and room are plentiful, and stops before anything else.
 * `readToken` takes any token with every check, and is the only one to report a fault or to be listened to.
 */
import { patternBefore, patternStride } from '../../../lz/kernels/patterns.ts';
import {
  BAD_DISTANCE_CODE,
  BAD_LITERAL_CODE,
  CODE_BITS_SHIFT,
  DISTANCE_INDEX_BITS,
  DISTANCE_TABLE,
  DISTANCE_TOO_FAR,
  END_OF_BLOCK,
  INPUT,
  INPUT_BIT,
  IS_END_OF_BLOCK,
  IS_INVALID,
  IS_LITERAL,
  IS_LONG_LENGTH,
  IS_SUBTABLE,
  LITERAL_INDEX_BITS,
  LITERAL_TABLE,
  NEEDS_INPUT,
  NEEDS_ROOM,
  OUTPUT,
  OUTPUT_ADDRESS,
  OUTPUT_LIMIT,
  PASSED_REACH,
  TOKEN_BYTES,
  TOKEN_CAPACITY,
  TOKEN_COUNT,
  TOKENS,
  VALUE_SHIFT,
} from './layout.ts';

const GO_ON = 0;
/** More than one turn of the quick loop consumes, so it never uses a bit from beyond the input. */
const QUICK_MARGIN_BITS = 128;

/** At least 57 bits, the next one lowest. */
// @inline
function bitsAt(position: i32): u64 {
  // Loading afresh from the bit position needs no branch, unlike refilling a buffer.
  return load<u64>(position >>> 3, INPUT) >> (<u64>(position & 7));
}

// @inline
function lookUpLiteral(bits: u64): i32 {
  return load<i32>(((<i32>bits) & ((1 << LITERAL_INDEX_BITS) - 1)) << 2, LITERAL_TABLE);
}

// @inline
function lookUpDistance(bits: u64): i32 {
  return load<i32>(((<i32>bits) & ((1 << DISTANCE_INDEX_BITS) - 1)) << 2, DISTANCE_TABLE);
}

/** An entry that points to a subtable has the subtable's index mask as its low byte, so none is computed. */
// @inline
function lookUpLongCode(table: i32, indexBits: i32, entry: i32, bits: u64): i32 {
  return load<i32>(table + (((entry >>> VALUE_SHIFT) + (((<i32>bits) >>> indexBits) & entry & 0xff)) << 2));
}

/** A length or a distance: the base plus the extra bits. With no flag set, the shifts need no masks. */
// @inline
function valueOf(entry: i32, bits: u64): i32 {
  return (entry >>> VALUE_SHIFT) + (((<i32>bits) & ((1 << entry) - 1)) >>> (entry >>> CODE_BITS_SHIFT));
}

/** It may write up to 31 bytes past the match. */
// @inline
function copyMatch(output: i32, length: i32, distance: i32): void {
  const source = output - distance;
  if (distance >= 16) {
    // Most matches fit two vectors, so the loop, whose end would be mispredicted, is rarely entered.
    v128.store(output, v128.load(source));
    v128.store(output, v128.load(source, 16), 16);
    for (let offset = 32; offset < length; offset += 16)
      v128.store(output + offset, v128.load(source + offset));
  } else {
    const pattern = patternBefore(output, distance);
    const step = i32(patternStride(distance));
    for (let offset = 0; offset < length; offset += step) v128.store(output + offset, pattern);
  }
}

/**
 * Each token looks up the next one's entry from the bits in hand, so the lookup waits for neither the next load nor the
 * copy. A match takes at most 16 + 29 bits, which leaves enough of the 57.
 */
// @inline
function decodeQuickly(lastPosition: i32, reach: i32, hasReach: bool): void {
  let position = load<i32>(INPUT_BIT);
  let output = load<i32>(OUTPUT_ADDRESS);
  let entry = lookUpLiteral(bitsAt(position));
  while (position < lastPosition && output < OUTPUT_LIMIT) {
    let bits = bitsAt(position);
    // Up to three literals share one load and one check of the limits.
    if (entry & IS_LITERAL) {
      store<u8>(output++, entry >>> VALUE_SHIFT);
      position += entry & 0xff;
      // No mask: a shift reads only the entry's low 6 bits, which count the bits that it takes.
      bits >>= <u64>entry;
      entry = lookUpLiteral(bits);
      if (entry & IS_LITERAL) {
        store<u8>(output++, entry >>> VALUE_SHIFT);
        position += entry & 0xff;
        bits >>= <u64>entry;
        entry = lookUpLiteral(bits);
        if (entry & IS_LITERAL) {
          store<u8>(output++, entry >>> VALUE_SHIFT);
          position += entry & 0xff;
          entry = lookUpLiteral(bits >> (<u64>entry));
          continue;
        }
      }
      bits = bitsAt(position);
    }
    // All that is rare shares one branch.
    if (entry & (IS_SUBTABLE | IS_END_OF_BLOCK | IS_INVALID)) {
      if (!(entry & IS_SUBTABLE)) break;
      entry = lookUpLongCode(LITERAL_TABLE, LITERAL_INDEX_BITS, entry, bits);
      if (entry & IS_LITERAL) continue;
      break;
    }
    const length = valueOf(entry, bits);
    bits >>= <u64>entry;
    let distanceEntry = lookUpDistance(bits);
    if (distanceEntry & (IS_SUBTABLE | IS_INVALID)) {
      if (distanceEntry & IS_INVALID) break;
      distanceEntry = lookUpLongCode(DISTANCE_TABLE, DISTANCE_INDEX_BITS, distanceEntry, bits);
      if (distanceEntry & IS_INVALID) break;
    }
    const distance = valueOf(distanceEntry, bits);
    if (output - distance < OUTPUT) break;
    if (hasReach && distance > reach) break;
    // The two counts cannot overflow a byte, so one mask serves both.
    position += (entry + distanceEntry) & 0xff;
    entry = lookUpLiteral(bits >> (<u64>distanceEntry));
    copyMatch(output, length, distance);
    output += length;
  }
  store<i32>(INPUT_BIT, position);
  store<i32>(OUTPUT_ADDRESS, output);
}

/** Compiled apart from the next, so that only a stream that declares a small window pays for checking it. */
function decodeQuicklyWithin(lastPosition: i32, reach: i32): void {
  decodeQuickly(lastPosition, reach, true);
}

function decodeQuicklyAnywhere(lastPosition: i32): void {
  decodeQuickly(lastPosition, 0, false);
}

/** Fills in `token` as far as it is sound, and moves on only if all of it is. It writes no output. */
function readToken(token: i32, endPosition: i32): i32 {
  let position = load<i32>(INPUT_BIT);
  let bits = bitsAt(position);
  let entry = lookUpLiteral(bits);
  if (entry & IS_SUBTABLE) entry = lookUpLongCode(LITERAL_TABLE, LITERAL_INDEX_BITS, entry, bits);
  if ((entry & IS_LONG_LENGTH) == IS_LONG_LENGTH) entry ^= IS_LONG_LENGTH;
  position += entry & 0xff;
  if (position > endPosition) return NEEDS_INPUT;
  store<i32>(token, entry);
  if (entry & IS_INVALID) return BAD_LITERAL_CODE;

  let length = entry & IS_LITERAL ? 1 : 0;
  if (!(entry & (IS_LITERAL | IS_END_OF_BLOCK))) {
    length = valueOf(entry, bits);
    bits = bitsAt(position);
    let distanceEntry = lookUpDistance(bits);
    if (distanceEntry & IS_SUBTABLE) {
      distanceEntry = lookUpLongCode(DISTANCE_TABLE, DISTANCE_INDEX_BITS, distanceEntry, bits);
    }
    position += distanceEntry & 0xff;
    if (position > endPosition) return NEEDS_INPUT;
    const distance = valueOf(distanceEntry, bits);
    store<i32>(token, length, 4);
    store<i32>(token, distanceEntry, 8);
    store<i32>(token, distance, 12);
    if (distanceEntry & IS_INVALID) return BAD_DISTANCE_CODE;
    if (load<i32>(OUTPUT_ADDRESS) - distance < OUTPUT) return DISTANCE_TOO_FAR;
  }
  store<i32>(INPUT_BIT, position);
  store<i32>(OUTPUT_ADDRESS, load<i32>(OUTPUT_ADDRESS) + length);
  return entry & IS_END_OF_BLOCK ? END_OF_BLOCK : GO_ON;
}

/**
 * Decodes from INPUT_BIT to OUTPUT_ADDRESS. Everything from OUTPUT up to there is history. Unless `reach` is 0, it
 * stops after a match whose distance is greater.
 */
export function decode(endPosition: i32, reach: i32): i32 {
  let status = GO_ON;
  while (status == GO_ON) {
    if (reach > 0) decodeQuicklyWithin(endPosition - QUICK_MARGIN_BITS, reach);
    else decodeQuicklyAnywhere(endPosition - QUICK_MARGIN_BITS);
    const output = load<i32>(OUTPUT_ADDRESS);
    if (output >= OUTPUT_LIMIT) return NEEDS_ROOM;
    status = readToken(TOKENS, endPosition);
    if (status != GO_ON) break;
    const entry = load<i32>(TOKENS);
    if (entry & IS_LITERAL) store<u8>(output, entry >>> VALUE_SHIFT);
    else {
      const distance = load<i32>(TOKENS, 12);
      copyMatch(output, load<i32>(TOKENS, 4), distance);
      if (reach > 0 && distance > reach) return PASSED_REACH;
    }
  }
  return status;
}

/** Like `decode`, but lists tokens and makes no bytes. The end of the block, or a fault, follows the TOKEN_COUNT others. */
export function record(endPosition: i32): i32 {
  let count = 0;
  let status = GO_ON;
  for (; count < TOKEN_CAPACITY; count++) {
    status = readToken(TOKENS + count * TOKEN_BYTES, endPosition);
    if (status != GO_ON) break;
  }
  store<i32>(TOKEN_COUNT, count);
  return status == GO_ON ? NEEDS_ROOM : status;
}
