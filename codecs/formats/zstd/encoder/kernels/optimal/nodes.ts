/** The optimal parser's memory: a node for each position of a block, and one for its end. */
import { SEQUENCE_BYTES } from '../../../../../lz/kernels/layout.ts';
import { storeSequence } from '../../../../../lz/kernels/matches.ts';
import { repeatOffset } from '../entropy-state.ts';
import { LITERAL_LENGTH_ALPHABET, MATCH_LENGTH_ALPHABET, NODE_BYTES, OFFSET_ALPHABET } from '../layout.ts';
import { literalLengthEntry, matchLengthEntry, offsetValueOf } from '../sequence-coding.ts';
import { addWeight, codeSlotOf } from './prices.ts';

/** A node starts like an entropy state, with the repeat offsets after the match that ends there. */
/** u32: the node at which the literals before that match begin. */
export const NODE_ORIGIN = 12;
/** u64: the cheapest match that ends here. Its price is the high half, so the least number is the best arrival. */
export const NODE_ARRIVAL = 16;
/** u32: the node at which the cheapest run of literals up to here begins. */
export const NODE_RUN_ORIGIN = 24;

/** The low half of an arrival is the match's length, whether literals come before it, and where its distance is. */
export const LENGTH_MASK: u32 = 0x3ffff;
export const AFTER_LITERALS: u32 = 0x40000;
export const CHOICE_SHIFT: u32 = 19;

// @inline
export function bytesBetween(first: usize, last: usize): u32 {
  return u32(last - first) / u32(NODE_BYTES);
}

// @inline
export function matchLengthAt(node: usize): u32 {
  return load<u32>(node, NODE_ARRIVAL) & LENGTH_MASK;
}

function weighLiterals(weights: usize, start: usize, end: usize): void {
  for (let position = start; position < end; position++) addWeight(weights + (u32(load<u8>(position)) << 2));
}

/**
 * Adds to `weights` the symbols on the path that reaches `position` from the match ending at `node`, back as far as
 * `counted`. The node at `nodes` stands for `start`.
 */
export function weighPath(
  weights: usize,
  nodes: usize,
  start: usize,
  node: usize,
  position: usize,
  counted: usize,
): void {
  for (;;) {
    const matchEnd = start + bytesBetween(nodes, node);
    weighLiterals(weights, max(matchEnd, counted), position);
    if (matchEnd <= counted) return;
    const origin = load<usize>(node, NODE_ORIGIN);
    const matchLength = matchLengthAt(node);
    const literalLength = bytesBetween(origin, node) - matchLength;
    const offsetValue = offsetValueOf(
      repeatOffset(node, 0),
      literalLength,
      repeatOffset(origin, 0),
      repeatOffset(origin, 1),
      repeatOffset(origin, 2),
    );
    addWeight(weights + codeSlotOf(LITERAL_LENGTH_ALPHABET, literalLengthEntry(literalLength) & 0xff));
    addWeight(weights + codeSlotOf(OFFSET_ALPHABET, 31 ^ clz(offsetValue)));
    addWeight(weights + codeSlotOf(MATCH_LENGTH_ALPHABET, matchLengthEntry(matchLength) & 0xff));
    position = matchEnd - matchLength;
    node = origin;
  }
}

/** Stores the matches on the path that ends at `last`, and returns where the sequence store then ends. */
export function storePath(sequence: usize, nodes: usize, start: usize, last: usize): usize {
  for (let node = last; node > nodes; node = load<usize>(node, NODE_ORIGIN)) sequence += SEQUENCE_BYTES;
  let slot = sequence;
  for (let node = last; node > nodes; node = load<usize>(node, NODE_ORIGIN)) {
    slot -= SEQUENCE_BYTES;
    const matchEnd = start + bytesBetween(nodes, node);
    storeSequence(slot, matchEnd - matchLengthAt(node), matchEnd, repeatOffset(node, 0));
  }
  return sequence;
}
