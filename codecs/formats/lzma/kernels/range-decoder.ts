/**
 * The range decoder. RANGE is the width of the interval that is left and CODE the input's place in it. A decision splits
 * the interval in proportion to a probability, and keeps the side that CODE is in. With `records`, each is also written
 * to DECISIONS.
 */
import { CODE, CURSOR, DECISION_BYTES, DECISIONS, EVEN_CHANCE, PROBABILITY_BITS, RANGE } from './layout.ts';
import { adapted, LEAST_RANGE } from './model.ts';

const ALL_ONES: u32 = 0xffffffff;

export let decisionCursor: u32 = 0;

export function forgetDecisions(): void {
  decisionCursor = DECISIONS;
}

function record(address: u32, probability: u32, isOne: bool, range: u32): void {
  store<u32>(decisionCursor, address);
  store<u32>(decisionCursor, probability, 4);
  store<u32>(decisionCursor, <u32>isOne, 8);
  store<u32>(decisionCursor, load<u32>(CURSOR), 12);
  store<u32>(decisionCursor, range, 16);
  decisionCursor += DECISION_BYTES;
}

// @inline
function withNextByte(code: u32): u32 {
  const cursor = load<u32>(CURSOR);
  store<u32>(CURSOR, cursor + 1);
  return (code << 8) | load<u8>(cursor);
}

// @inline
export function normalise(): void {
  if (load<u32>(RANGE) >= LEAST_RANGE) return;
  store<u32>(RANGE, load<u32>(RANGE) << 8);
  store<u32>(CODE, withNextByte(load<u32>(CODE)));
}

/** One decision that the caller branches on. */
// @inline
export function decide(address: u32, records: bool): bool {
  let range = load<u32>(RANGE);
  let code = load<u32>(CODE);
  if (range < LEAST_RANGE) {
    range <<= 8;
    code = withNextByte(code);
  }
  const probability = <u32>load<u16>(address);
  const bound = (range >> PROBABILITY_BITS) * probability;
  if (code < bound) {
    store<u32>(RANGE, bound);
    store<u32>(CODE, code);
    store<u16>(address, adapted(probability, ALL_ONES));
    if (records) record(address, probability, false, bound);
    return false;
  }
  store<u32>(RANGE, range - bound);
  store<u32>(CODE, code - bound);
  store<u16>(address, adapted(probability, 0));
  if (records) record(address, probability, true, range - bound);
  return true;
}

/**
 * All ones if the decision is a 0, and else 0. The bits of a number are close to random, so a branch on them would often
 * be mispredicted; and one mask serves every choice, where each `select` would compare again.
 */
// @inline
function maskOfZero(code: u32, bound: u32): u32 {
  return <u32>((<i64>code - <i64>bound) >> 63);
}

/** A number, highest bit first, where the bits so far pick the probability of the next. */
// @inline
export function decodeTree(tree: u32, bitCount: u32, records: bool): u32 {
  let range = load<u32>(RANGE);
  let code = load<u32>(CODE);
  let probability = <u32>load<u16>(tree, 2);
  let node: u32 = 1;
  do {
    // Both children are loaded before the bit is known, which takes the load out of the chain from bit to bit.
    const afterZero = <u32>load<u16>(tree + (node << 2));
    const afterOne = <u32>load<u16>(tree + (node << 2), 2);
    if (range < LEAST_RANGE) {
      range <<= 8;
      code = withNextByte(code);
    }
    const bound = (range >> PROBABILITY_BITS) * probability;
    const ifZero = maskOfZero(code, bound);
    range = ((range - bound) & ~ifZero) | (bound & ifZero);
    code = code - bound + (bound & ifZero);
    store<u16>(tree + (node << 1), adapted(probability, ifZero));
    if (records) record(tree + (node << 1), probability, !ifZero, range);
    probability = afterOne ^ ((afterOne ^ afterZero) & ifZero);
    node = (node << 1) + 1 + ifZero;
  } while (node < 1 << bitCount);
  store<u32>(RANGE, range);
  store<u32>(CODE, code);
  return node - (1 << bitCount);
}

/** A byte whose bits use the trees of `matchedByte`'s bits for as long as they agree with it, and then the plain tree. */
// @inline
export function decodeMatchedByte(trees: u32, matchedByte: u32, records: bool): u32 {
  let range = load<u32>(RANGE);
  let code = load<u32>(CODE);
  let expected = matchedByte;
  // 0x100 until the first bit that differs and then 0, so that one sum serves both cases.
  let agreement: u32 = 0x100;
  let node: u32 = 1;
  do {
    expected <<= 1;
    const expectedBit = expected & agreement;
    const address = trees + ((agreement + expectedBit + node) << 1);
    const probability = <u32>load<u16>(address);
    if (range < LEAST_RANGE) {
      range <<= 8;
      code = withNextByte(code);
    }
    const bound = (range >> PROBABILITY_BITS) * probability;
    const ifZero = maskOfZero(code, bound);
    range = ((range - bound) & ~ifZero) | (bound & ifZero);
    code = code - bound + (bound & ifZero);
    store<u16>(address, adapted(probability, ifZero));
    if (records) record(address, probability, !ifZero, range);
    agreement = expectedBit ^ (agreement & ifZero);
    node = (node << 1) + 1 + ifZero;
  } while (node < 0x100);
  store<u32>(RANGE, range);
  store<u32>(CODE, code);
  return node - 0x100;
}

/** Bits with no model, each of which halves the range. */
// @inline
export function decodeDirect(bitCount: u32, records: bool): u32 {
  let range = load<u32>(RANGE);
  let code = load<u32>(CODE);
  let value: u32 = 0;
  let left = bitCount;
  do {
    if (range < LEAST_RANGE) {
      range <<= 8;
      code = withNextByte(code);
    }
    range >>= 1;
    const ifZero = maskOfZero(code, range);
    code = code - range + (range & ifZero);
    value = (value << 1) + 1 + ifZero;
    if (records) record(0, EVEN_CHANCE, !ifZero, range);
  } while (--left);
  store<u32>(RANGE, range);
  store<u32>(CODE, code);
  return value;
}
