/** Gives each group of 50 symbols a table, and writes the groups. */
import { GROUP_SYMBOLS, MAX_TABLES } from '../../kernels/layout.ts';
import { swapLowBytes } from '../../kernels/vectors.ts';
import { CODES, COSTS, SELECTORS, SYMBOL_COUNTS, SYMBOLS, TABLE_SLOTS } from './layout.ts';

const GROUP_BYTES = 2 * GROUP_SYMBOLS;
const TABLE_BYTES = 4 * TABLE_SLOTS;
/** About what a selector costs when it changes the table, beyond the one bit of keeping it. */
const SWITCH_BITS = 2;
/** A symbol has nine bits at most. */
const WEIGHT_LIMIT: u32 = 9 * GROUP_SYMBOLS + 1;
const GROUPS_BY_WEIGHT = memory.data(4 * WEIGHT_LIMIT, 16);
const GROUP_COSTS = memory.data(16, 16);

// @inline
function increment(counter: usize): void {
  store<u32>(counter, load<u32>(counter) + 1);
}

// @inline
function assign(group: u32, table: u32): void {
  store<u8>(group, table, SELECTORS);
  const counts = SYMBOL_COUNTS + table * TABLE_BYTES;
  const start = SYMBOLS + group * GROUP_BYTES;
  for (let address = start; address < start + GROUP_BYTES; address += 4) {
    increment(counts + (u32(load<u16>(address)) << 2));
    increment(counts + (u32(load<u16>(address, 2)) << 2));
  }
}

/** The significant bits in a group's symbols: a rough measure of how poorly its bytes were predicted. */
function weightOf(group: u32): u32 {
  const start = SYMBOLS + group * GROUP_BYTES;
  let weight: u32 = 32 * GROUP_SYMBOLS;
  for (let address = start; address < start + GROUP_BYTES; address += 4) {
    weight -= clz(u32(load<u16>(address))) + clz(u32(load<u16>(address, 2)));
  }
  return weight;
}

/** The first guess: the groups, in order of weight, are shared out evenly. Fills SELECTORS and SYMBOL_COUNTS. */
export function seedTables(groupCount: u32, tableCount: u32): void {
  memory.fill(GROUPS_BY_WEIGHT, 0, 4 * WEIGHT_LIMIT);
  memory.fill(SYMBOL_COUNTS, 0, MAX_TABLES * TABLE_BYTES);
  for (let group: u32 = 0; group < groupCount; group++) increment(GROUPS_BY_WEIGHT + (weightOf(group) << 2));
  let lighterGroups: u32 = 0;
  for (let counter = GROUPS_BY_WEIGHT; counter < GROUPS_BY_WEIGHT + 4 * WEIGHT_LIMIT; counter += 4) {
    const count = load<u32>(counter);
    store<u32>(counter, lighterGroups);
    lighterGroups += count;
  }
  for (let group: u32 = 0; group < groupCount; group++) {
    const rank = GROUPS_BY_WEIGHT + (weightOf(group) << 2);
    assign(group, (load<u32>(rank) * tableCount) / groupCount);
    increment(rank);
  }
}

/** A symbol's cost in every table, a lane each, so that one addition prices it in all of them. */
// @inline
function costsOf(symbolAddress: usize): v128 {
  return v128.load(u32(load<u16>(symbolAddress)) << 4, COSTS);
}

/** Gives each group the table that COSTS makes cheapest. Fills SELECTORS and SYMBOL_COUNTS. */
export function chooseTables(groupCount: u32, tableCount: u32): void {
  memory.fill(SYMBOL_COUNTS, 0, MAX_TABLES * TABLE_BYTES);
  let previous: u32 = 0;
  for (let group: u32 = 0; group < groupCount; group++) {
    const start = SYMBOLS + group * GROUP_BYTES;
    let costs = i16x8.splat(0);
    for (let address = start; address < start + GROUP_BYTES; address += 4) {
      costs = i16x8.add(costs, i16x8.add(costsOf(address), costsOf(address + 2)));
    }
    v128.store(GROUP_COSTS, costs);
    // A cost and its table share a number, so that the least of them names the table.
    let best = (u32(load<u16>(previous << 1, GROUP_COSTS)) << 3) | previous;
    for (let table: u32 = 0; table < tableCount; table++) {
      best = min(best, ((u32(load<u16>(table << 1, GROUP_COSTS)) + SWITCH_BITS) << 3) | table);
    }
    previous = best & 7;
    assign(group, previous);
  }
}

/** Appends the codes of all groups after `bitCount` bits at `start`, and returns the new number of bits. */
export function writeGroups(groupCount: u32, start: usize, bitCount: u32): u32 {
  let target = start + (bitCount >> 3);
  let heldBits = u64(bitCount & 7);
  let held = u64(load<u8>(target)) >> (8 - heldBits);
  for (let group: u32 = 0; group < groupCount; group++) {
    const codes = CODES + u32(load<u8>(group, SELECTORS)) * TABLE_BYTES;
    const first = SYMBOLS + group * GROUP_BYTES;
    for (let address = first; address < first + GROUP_BYTES; address += 4) {
      const left = u64(load<u32>(codes + (u32(load<u16>(address)) << 2)));
      const right = u64(load<u32>(codes + (u32(load<u16>(address, 2)) << 2)));
      // Two codes a step. Lengths are the entries' low bytes, so one addition and one mask give their sum.
      const pairBits = (left + right) & 255;
      held = (held << pairBits) | ((left >> 8) << (right & 63)) | (right >> 8);
      heldBits += pairBits;
      // Always stores, and moves on by the whole bytes, so no branch asks whether the word is full.
      v128.store64_lane(target, swapLowBytes(i64x2.splat(held << (64 - heldBits))), 0);
      target += usize(heldBits >> 3);
      heldBits &= 7;
    }
  }
  return (u32(target - start) << 3) + u32(heldBits);
}
