/**
 * Suffix sorting by induction (the method of Nong, Zhang and Chan), in linear time whatever the text repeats.
 *
 * A suffix is "falling" if it is greater than the next one, and "rising" otherwise; the last is falling. A "valley" is a
 * rising suffix after a falling one. With the valleys in order, one pass upwards puts every falling suffix in its place
 * and one pass downwards every rising one. The same two passes, from valleys in any order, sort the stretches between
 * valleys; the ranks of those stretches make a text of at most half the length, whose sort orders the valleys.
 *
 * An entry of SUFFIXES is a position, with AFTER_RISING set if the suffix before it is rising. An entry of 0, whether
 * empty or the whole text, has nothing before it to place.
 */
import { SUFFIXES } from './layout.ts';

const AFTER_RISING_SHIFT = 31;
export const POSITION_MASK: u32 = 0x7fffffff;

/** How many bytes agree at two addresses. The answer may pass `enough`. */
// @inline
export function commonBytes(first: usize, second: usize, enough: u32): u32 {
  let common: u32 = 0;
  let differences: u32;
  do {
    differences = i8x16.bitmask(i8x16.ne(v128.load(first + common), v128.load(second + common)));
    // The extra bit makes `ctz` stop at 16 if all agree. The `&` below makes one branch where `&&` makes two.
    common += ctz(differences | 0x10000);
  } while ((u32(differences == 0) & u32(common < enough)) != 0);
  return common;
}

// @inline
function symbolAt<Unit>(text: usize, position: u32): u32 {
  return u32(load<Unit>(text + (position << alignof<Unit>())));
}

/** Counts the symbols, lists the valleys from the last to the first, and returns their number. */
function survey<Unit>(text: usize, length: u32, counts: usize, valleys: usize): u32 {
  let end = valleys;
  let next = symbolAt<Unit>(text, length - 1);
  let isNextRising: u32 = 0;
  store<u32>(counts + (next << 2), 1);
  for (let position = length - 1; position > 0; position--) {
    const symbol = symbolAt<Unit>(text, position - 1);
    const counter = counts + (symbol << 2);
    store<u32>(counter, load<u32>(counter) + 1);
    // The sign of the difference: less than the next symbol, or equal to one that is rising. It needs no branch.
    const isRising = (symbol - next - isNextRising) >> 31;
    // Every position is stored, and kept only if the end moves on, because valleys cannot be predicted.
    store<u32>(end, position);
    end += (isNextRising & ~isRising) << 2;
    next = symbol;
    isNextRising = isRising;
  }
  return u32(end - valleys) >> 2;
}

/** Points each symbol's cursor at the start or the end of its bucket in SUFFIXES. */
function resetCursors(counts: usize, cursors: usize, toEnds: bool): void {
  let address: u32 = SUFFIXES;
  const distance = cursors - counts;
  for (let counter = counts; counter < cursors; counter += 4) {
    const end = address + (load<u32>(counter) << 2);
    store<u32>(counter + distance, select<u32>(end, address, toEnds));
    address = end;
  }
}

// @inline
function pushToBucketEnd(cursors: usize, symbol: u32, entry: u32): void {
  const cursor = cursors + (symbol << 2);
  const slot = load<u32>(cursor) - 4;
  store<u32>(cursor, slot);
  store<u32>(slot, entry);
}

// @inline
function placeFalling<Unit>(text: usize, cursors: usize, position: u32): void {
  const symbol = symbolAt<Unit>(text, position);
  const isAfterRising = symbolAt<Unit>(text, position - 1) < symbol;
  const cursor = cursors + (symbol << 2);
  const slot = load<u32>(cursor);
  store<u32>(cursor, slot + 4);
  store<u32>(slot, position | (u32(isAfterRising) << AFTER_RISING_SHIFT));
}

/** Each entry that is used is masked with `keepMask`. With 0, only the valleys stay positive after both passes. */
function induceFalling<Unit>(text: usize, length: u32, cursors: usize, keepMask: u32): void {
  placeFalling<Unit>(text, cursors, length - 1);
  const end = length << 2;
  for (let offset: u32 = 0; offset < end; offset += 4) {
    const entry = load<i32>(offset, SUFFIXES);
    // The flag is the sign bit, so one comparison skips both the empty entries and the flagged ones.
    if (entry <= 0) continue;
    store<u32>(offset, entry & keepMask, SUFFIXES);
    placeFalling<Unit>(text, cursors, entry - 1);
  }
}

function induceRising<Unit>(text: usize, length: u32, cursors: usize): void {
  for (let offset = i32(length - 1) << 2; offset >= 0; offset -= 4) {
    const entry = load<i32>(offset, SUFFIXES);
    if (entry >= 0) continue;
    const position = (entry & POSITION_MASK) - 1;
    const symbol = symbolAt<Unit>(text, position);
    const isAfterRising = symbolAt<Unit>(text, position - 1) <= symbol;
    pushToBucketEnd(cursors, symbol, position | (u32(isAfterRising) << AFTER_RISING_SHIFT));
  }
}

function induce<Unit>(text: usize, length: u32, counts: usize, cursors: usize, keepMask: u32): void {
  resetCursors(counts, cursors, false);
  induceFalling<Unit>(text, length, cursors, keepMask);
  resetCursors(counts, cursors, true);
  induceRising<Unit>(text, length, cursors);
}

/** Moves the positive entries, which are the valleys in the order of their stretches, to the start. */
function gatherValleys(length: u32): void {
  let end: u32 = 0;
  for (let offset: u32 = 0; offset < length << 2; offset += 4) {
    const entry = load<i32>(offset, SUFFIXES);
    // Every entry is stored, and kept only if the end moves on: a filter without a branch.
    store<i32>(end, entry, SUFFIXES);
    end += u32(entry > 0) << 2;
  }
}

/** Valleys are never adjacent, so each has a word of its own at half its position. */
// @inline
function noteOf(notes: usize, position: u32): usize {
  return notes + ((position >> 1) << 2);
}

/** Writes the rank of each valley's stretch to `ranks`, in the order of the text, and returns how many differ. */
function rankStretches<Unit>(text: usize, valleys: usize, valleyCount: u32, ranks: usize): u32 {
  const listBytes = valleyCount << 2;
  const notes = SUFFIXES + listBytes;
  // A stretch includes the next valley. The last one runs into the end and equals no other, which a size of 0 ensures.
  store<u32>(noteOf(notes, load<u32>(valleys)), 0);
  for (let valley = valleys + 4; valley < valleys + listBytes; valley += 4) {
    const position = load<u32>(valley);
    store<u32>(noteOf(notes, position), (load<u32>(valley - 4) - position + 1) << alignof<Unit>());
  }
  let rankCount: u32 = 0;
  let previous = text;
  let previousBytes: u32 = 1;
  for (let offset: u32 = 0; offset < listBytes; offset += 4) {
    const position = load<u32>(offset, SUFFIXES);
    const note = noteOf(notes, position);
    const stretch = text + (position << alignof<Unit>());
    const stretchBytes = load<u32>(note);
    // `|`, since `||` would branch on whether neighbours differ, which cannot be predicted.
    rankCount +=
      u32(stretchBytes != previousBytes) | u32(commonBytes(stretch, previous, stretchBytes) < stretchBytes);
    store<u32>(note, rankCount - 1);
    previous = stretch;
    previousBytes = stretchBytes;
  }
  const lastRank = ranks + listBytes - 4;
  for (let offset: u32 = 0; offset < listBytes; offset += 4) {
    store<u32>(lastRank - offset, load<u32>(noteOf(notes, load<u32>(valleys + offset))));
  }
  return rankCount;
}

/** Leaves the valleys at the start of SUFFIXES, in their final order. `scratch` lies after their list. */
function sortValleys<Unit>(text: usize, valleys: usize, valleyCount: u32, scratch: usize): void {
  const ranks = scratch + 4;
  const rankCount = rankStretches<Unit>(text, valleys, valleyCount, ranks);
  if (rankCount == valleyCount) return;
  const listBytes = valleyCount << 2;
  sortSuffixes<u32>(ranks, valleyCount, rankCount, ranks + listBytes);
  const firstValley = valleys + listBytes - 4;
  for (let offset: u32 = 0; offset < listBytes; offset += 4) {
    // The shift also drops the flag.
    store<u32>(offset, load<u32>(firstValley - (load<u32>(offset, SUFFIXES) << 2)), SUFFIXES);
  }
}

function seedUnsorted<Unit>(text: usize, valleys: usize, valleyCount: u32, cursors: usize): void {
  for (let valley = valleys; valley < valleys + (valleyCount << 2); valley += 4) {
    const position = load<u32>(valley);
    pushToBucketEnd(cursors, symbolAt<Unit>(text, position), position);
  }
}

/** No valley moves down, so going from the greatest overwrites none. */
function seedSorted<Unit>(text: usize, valleyCount: u32, cursors: usize): void {
  for (let offset = (i32(valleyCount) - 1) << 2; offset >= 0; offset -= 4) {
    const position = load<u32>(offset, SUFFIXES);
    store<u32>(offset, 0, SUFFIXES);
    pushToBucketEnd(cursors, symbolAt<Unit>(text, position), position);
  }
}

/**
 * Fills SUFFIXES, whose entries must then be masked with POSITION_MASK, and leaves each symbol's count at the start of
 * `scratch`. The symbol before the text is overwritten with the greatest value, so that position 0 gets no flag.
 */
export function sortSuffixes<Unit>(text: usize, length: u32, alphabetSize: u32, scratch: usize): void {
  const counts = scratch;
  const cursors = counts + (alphabetSize << 2);
  const valleys = cursors + (alphabetSize << 2);
  store<Unit>(text - sizeof<Unit>(), -1);
  memory.fill(counts, 0, alphabetSize << 2);
  const valleyCount = survey<Unit>(text, length, counts, valleys);

  if (valleyCount > 0) {
    memory.fill(SUFFIXES, 0, length << 2);
    resetCursors(counts, cursors, true);
    seedUnsorted<Unit>(text, valleys, valleyCount, cursors);
    induce<Unit>(text, length, counts, cursors, 0);
    gatherValleys(length);
    sortValleys<Unit>(text, valleys, valleyCount, valleys + (valleyCount << 2));
  }
  memory.fill(SUFFIXES + (valleyCount << 2), 0, (length - valleyCount) << 2);
  resetCursors(counts, cursors, true);
  seedSorted<Unit>(text, valleyCount, cursors);
  induce<Unit>(text, length, counts, cursors, POSITION_MASK);
}
