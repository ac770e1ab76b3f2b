/**
 * Hash chains for a 32 KiB window. A whole segment of 32 KiB is entered before any of it is parsed. That loop has no
 * branch to mispredict, the parsers never stop to enter the inside of a match, and they can follow the chain of a
 * position that lies ahead of them.
 *
 * A head counts from the start of the segment before, and is 0 for none. A link is the distance from a position to the
 * last one with its hash. Invariant: a link is never 0, and one that leads to no entered position leads WINDOW_BYTES or
 * more from every position in the segment, so a walk that stops there reads only links that this job wrote.
 */
import { multiplierFor } from '../../../../lz/kernels/tagged-table.ts';
import { WINDOW_BYTES } from '../../kernels/layout.ts';
import { HASH_BITS, HEADS_BYTES, LINK_COUNT } from './layout.ts';

export const SEGMENT_BYTES: usize = WINDOW_BYTES;

// @inline
export function linkAt(chain: usize, position: usize): usize {
  return load<u16>(chain + HEADS_BYTES + ((position & (LINK_COUNT - 1)) << 1));
}

export function clearChain(chain: usize): void {
  memory.fill(chain, 0, HEADS_BYTES);
}

function ageHeads(chain: usize): void {
  const age = i16x8.splat(i16(SEGMENT_BYTES));
  for (let heads = chain; heads < chain + HEADS_BYTES; heads += 32) {
    v128.store(heads, i16x8.sub_sat_u(v128.load(heads), age));
    v128.store(heads, i16x8.sub_sat_u(v128.load(heads, 16), age), 16);
  }
}

// @inline
function enter(chain: usize, bytes: u64, multiplier: u64, link: usize, place: usize): void {
  const head = usize((bytes * multiplier) >> (64 - HASH_BITS)) << 1;
  store<u16>(link, place - load<u16>(chain + head));
  store<u16>(chain + head, place);
}

/** Enters [start, end), which lies in one segment and follows what was entered last. */
// @inline
export function enterInChain(chain: usize, start: usize, end: usize, hashedBytes: u32): void {
  const multiplier = multiplierFor(hashedBytes);
  let link = chain + HEADS_BYTES + ((start & (LINK_COUNT - 1)) << 1);
  let place = SEGMENT_BYTES + (start & (SEGMENT_BYTES - 1));
  let position = start;
  // Four at a time, since the loop's own steps cost as much as an entry.
  for (; position + 4 <= end; position += 4, link += 8, place += 4) {
    enter(chain, load<u64>(position), multiplier, link, place);
    enter(chain, load<u64>(position, 1), multiplier, link + 2, place + 1);
    enter(chain, load<u64>(position, 2), multiplier, link + 4, place + 2);
    enter(chain, load<u64>(position, 3), multiplier, link + 6, place + 3);
  }
  for (; position < end; position++, link += 2, place++)
    enter(chain, load<u64>(position), multiplier, link, place);
  if ((end & (SEGMENT_BYTES - 1)) == 0) ageHeads(chain);
}
