/** What the decoder and the recoder must agree on: which probability each decision uses, and how the state moves. */
import {
  FIRST_SLOT_WITH_BITS,
  FIRST_STATE_AFTER_COPY,
  LEAD_BYTES,
  LITERAL_CONTEXT_BITS,
  LITERAL_CONTEXT_BYTES,
  LITERAL_POSITION_MASK,
  LITERALS,
  NEAR_BITS,
  NEAR_TREE_BYTES,
  PROBABILITY_BITS,
  SHORTEST_MATCH,
  SLOT_TREE_BYTES,
  SLOTS,
  WINDOW,
  WRAP_BYTES,
} from './layout.ts';

/** A range below this takes in another byte. */
export const LEAST_RANGE: u32 = 1 << 24;
const MOVE_BITS = 5;
/** 31 short of certainty, so that one signed shift rounds both directions as the format does. */
const TARGET_OF_ZERO: u32 = (1 << PROBABILITY_BITS) - (1 << MOVE_BITS) + 1;

/** Moves a probability a 32nd of the way towards the bit that came. `ifZero` is all ones for a 0, and else 0. */
// @inline
export function adapted(probability: u32, ifZero: u32): u32 {
  return probability - <u32>((<i32>(probability - (ifZero & TARGET_OF_ZERO))) >> MOVE_BITS);
}

// @inline
export function stateAfterLiteral(state: u32): u32 {
  return state - select<u32>(state, select<u32>(3, 6, state < 10), state < 4);
}

// @inline
export function stateAfterMatch(state: u32): u32 {
  return select<u32>(7, 10, state < <u32>FIRST_STATE_AFTER_COPY);
}

// @inline
export function stateAfterRepeat(state: u32): u32 {
  return select<u32>(8, 11, state < <u32>FIRST_STATE_AFTER_COPY);
}

// @inline
export function stateAfterShortRepeat(state: u32): u32 {
  return select<u32>(9, 11, state < <u32>FIRST_STATE_AFTER_COPY);
}

/** This and the next two are offsets within a model. */
// @inline
export function literalTrees(output: u32, previousByte: u32): u32 {
  const contextBits = load<u32>(LITERAL_CONTEXT_BITS);
  const position = output & load<u32>(LITERAL_POSITION_MASK);
  return LITERALS + (((position << 8) | previousByte) >> (8 - contextBits)) * LITERAL_CONTEXT_BYTES;
}

// @inline
export function slotTree(length: u32): u32 {
  return SLOTS + min<u32>(length - SHORTEST_MATCH, 3) * SLOT_TREE_BYTES;
}

// @inline
export function nearTree(slot: u32): u32 {
  return NEAR_BITS + (slot - FIRST_SLOT_WITH_BITS) * NEAR_TREE_BYTES;
}

/** The low bits of a distance are coded lowest first. There are at most five. */
// @inline
export function reversed(bits: u32, bitCount: u32): u32 {
  const five = ((bits & 1) << 4) | ((bits & 2) << 2) | (bits & 4) | ((bits & 8) >> 2) | (bits >> 4);
  return five >> (5 - bitCount);
}

/** Where the output of `distance` bytes ago lies in the window, which is a ring once it is full. */
// @inline
export function sourceOf(output: u32, distance: u32): u32 {
  return output - distance + select<u32>(load<u32>(WRAP_BYTES), 0, distance > output - (WINDOW - LEAD_BYTES));
}
