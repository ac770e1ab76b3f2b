/**
 * Codes packets, as the decoder meets them in LZMA2 chunks, into one unbroken run with a model of its own. The bytes
 * come from the decoder's window, and lc, lp and pb are the decoder's, which must be 3, 0 and 2.
 */
import * as at from './layout.ts';
import {
  adapted,
  LEAST_RANGE,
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

const MODEL: u32 = at.RECODER_MODEL;
const REPEATS = <u32>memory.data(16, 4);

let low: u64 = 0;
let range: u32 = 0;
/** A carry may still raise this byte, and clear the `heldOnes` bytes of 0xFF after it. */
let heldByte: u32 = 0;
let heldOnes: u32 = 0;
let cursor: u32 = 0;
let state: u32 = 0;

export function startRecoding(): void {
  for (let address = MODEL; address < <u32>at.RECODED; address += 2) {
    store<u16>(address, <u16>at.EVEN_CHANCE);
  }
  memory.fill(REPEATS, 0, 16);
  low = 0;
  range = 0xffffffff;
  heldByte = heldOnes = state = 0;
  cursor = at.RECODED;
}

/** Returns the end of the bytes at RECODED, where the next will be written again. */
export function takeRecoded(): u32 {
  const end = cursor;
  cursor = at.RECODED;
  return end;
}

function shiftOutByte(): void {
  const carry = <u32>(low >> 32);
  if (<u32>low >= 0xff000000 && carry === 0) {
    heldOnes++;
  } else {
    store<u8>(cursor++, heldByte + carry);
    for (; heldOnes > 0; heldOnes--) store<u8>(cursor++, 0xff + carry);
    heldByte = (<u32>low) >> 24;
  }
  low = <u64>((<u32>low) << 8);
}

// @inline
function narrow(skipped: u32, kept: u32): void {
  low += <u64>skipped;
  range = kept;
  if (kept >= LEAST_RANGE) return;
  range = kept << 8;
  shiftOutByte();
}

// @inline
function encode(offset: u32, isOne: bool): void {
  const probability = <u32>load<u16>(MODEL + offset);
  const bound = (range >> at.PROBABILITY_BITS) * probability;
  store<u16>(MODEL + offset, adapted(probability, <u32>isOne - 1));
  narrow(select<u32>(bound, 0, isOne), select<u32>(range - bound, bound, isOne));
}

function encodeTree(tree: u32, bitCount: u32, value: u32): void {
  const path = value | (1 << bitCount);
  for (let left = bitCount; left > 0; left--) {
    encode(tree + ((path >> left) << 1), ((path >> (left - 1)) & 1) !== 0);
  }
}

function encodeLength(model: u32, position: u32, length: u32): void {
  const value = length - at.SHORTEST_MATCH;
  encode(model, value >= 8);
  if (value >= 8) encode(model + 2, value >= 16);
  if (value >= 16) encodeTree(model + at.LONG_LENGTHS, 8, value - 16);
  else encodeTree(model + (value < 8 ? at.SHORT_LENGTHS : at.MIDDLE_LENGTHS) + (position << 4), 3, value & 7);
}

function encodeDistance(length: u32, codedDistance: u32): void {
  if (codedDistance < <u32>at.FIRST_SLOT_WITH_BITS) return encodeTree(slotTree(length), 6, codedDistance);
  const bitCount: u32 = 30 - clz(codedDistance);
  const slot = bitCount * 2 + (codedDistance >> bitCount);
  const rest = codedDistance & ((1 << bitCount) - 1);
  encodeTree(slotTree(length), 6, slot);
  if (slot < <u32>at.FIRST_SLOT_WITH_DIRECT_BITS) {
    return encodeTree(nearTree(slot), bitCount, reversed(rest, bitCount));
  }
  for (let bit = bitCount - 1; bit >= <u32>at.ALIGN_BITS; bit--) {
    narrow(select<u32>(range >> 1, 0, (rest >> bit) & 1), range >> 1);
  }
  encodeTree(at.ALIGN, at.ALIGN_BITS, reversed(rest & 15, at.ALIGN_BITS));
}

/** The byte at `output`. */
export function recodeLiteral(output: u32): void {
  encode(at.IS_MATCH + (state << 5) + ((output & load<u32>(at.POSITION_MASK)) << 1), false);
  const trees = literalTrees(output, load<u8>(output - 1));
  const path = (<u32>load<u8>(output)) | 0x100;
  const expected = (<u32>load<u8>(sourceOf(output, load<u32>(REPEATS) + 1))) | 0x100;
  const isMatched = state >= <u32>at.FIRST_STATE_AFTER_COPY;
  for (let left: u32 = 8; left > 0; left--) {
    const node = path >> left;
    const tree = isMatched && node === expected >> left ? 1 + ((expected >> (left - 1)) & 1) : 0;
    encode(trees + (((tree << 8) + node) << 1), ((path >> (left - 1)) & 1) !== 0);
  }
  state = stateAfterLiteral(state);
}

/** LZMA2 forgets its repeat distances where this run does not, so the kind of packet is chosen afresh. */
export function recodeCopy(output: u32, length: u32, codedDistance: u32): void {
  let age: u32 = 0;
  while (age < 4 && load<u32>(REPEATS + (age << 2)) !== codedDistance) age++;
  if (length === 1 && age > 0) return recodeLiteral(output);
  const position = output & load<u32>(at.POSITION_MASK);
  encode(at.IS_MATCH + (state << 5) + (position << 1), true);
  encode(at.IS_REPEAT + (state << 1), age < 4);
  if (age === 4) {
    encodeLength(at.MATCH_LENGTHS, position, length);
    encodeDistance(length, codedDistance);
    state = stateAfterMatch(state);
  } else {
    encode(at.IS_OLDER_THAN_0 + (state << 1), age > 0);
    if (age === 0) encode(at.IS_LONG_REPEAT + (state << 5) + (position << 1), length > 1);
    else encode(at.IS_OLDER_THAN_1 + (state << 1), age > 1);
    if (age > 1) encode(at.IS_OLDER_THAN_2 + (state << 1), age > 2);
    if (length > 1) encodeLength(at.REPEAT_LENGTHS, position, length);
    state = length > 1 ? stateAfterRepeat(state) : stateAfterShortRepeat(state);
  }
  for (let older = min<u32>(age, 3) << 2; older > 0; older -= 4) {
    store<u32>(REPEATS + older, load<u32>(REPEATS + older - 4));
  }
  store<u32>(REPEATS, codedDistance);
}

/** Writes the end marker, and what the range coder still holds. */
export function finishRecoding(): void {
  recodeCopy(load<u32>(at.OUTPUT), at.SHORTEST_MATCH, 0xffffffff);
  for (let count = 0; count < 5; count++) shiftOutByte();
}
