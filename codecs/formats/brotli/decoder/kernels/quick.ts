/**
 * The common commands, while input and room are plentiful. It stops before anything else (a block switch, a dictionary
 * word, a fault, the end of anything) and leaves that to `tokens.ts`, so that its loop holds no call.
 *
 * Each symbol is looked up from `ahead`, what the symbol before it left of its own load, so the lookup does not wait for
 * the next load. A symbol takes at most 45 of the 57 bits, which leaves enough for any index.
 */
import * as at from './layout.ts';
import {
  bitsAt,
  commandTable,
  contextSlot,
  copyMatch,
  distanceOf,
  distanceTable,
  extraBitsOf,
  reachAt,
  recordOf,
  rememberDistance,
  rootEntry,
  setState,
  stateOf,
  subtableEntry,
} from './symbols.ts';

/** More than a distance and the next command take, so no bit from beyond the input is ever used. */
const MARGIN_BITS = 128;

/** With `isResumed`, it only decodes `resumedCount` literals of the current command. */
// @inline
function run(usesContexts: bool, isResumed: bool, resumedCount: i32): void {
  const lastPosition = load<i32>(at.INPUT_END_BIT) - MARGIN_BITS;
  const lastOutput = min(load<i32>(at.OUTPUT_LIMIT), load<i32>(at.META_BLOCK_END));
  const commands = commandTable();
  const literalType = stateOf(at.LITERAL, at.BLOCK_TYPE);
  const literalRow = literalType * at.LITERAL_ROW_BYTES;
  const mode = <i32>load<u8>(literalType, at.CONTEXT_MODES);
  let position = load<i32>(at.INPUT_BIT);
  let output = load<i32>(at.OUTPUT_ADDRESS);
  let ahead = bitsAt(position);

  while (isResumed || stateOf(at.COMMAND, at.BLOCK_LEFT) > 0) {
    let insertLength = resumedCount;
    let copyLength = 0;
    let command = 0;
    if (!isResumed) {
      const mask = stateOf(at.COMMAND, at.INDEX_MASK);
      const bits = bitsAt(position);
      let entry = rootEntry(commands, mask, ahead);
      if (entry & (at.IS_SUBTABLE | at.IS_WIDE)) {
        if (entry & at.IS_SUBTABLE) entry = subtableEntry(commands, mask, entry, bits);
        if (entry & at.IS_WIDE) break;
      }
      command = recordOf(entry);
      const extra = extraBitsOf(entry, bits);
      const insertBits = <i32>load<u8>(command, at.INSERT_EXTRA_BITS);
      insertLength = <i32>load<u16>(command, at.INSERT_BASE) + (extra & ((1 << insertBits) - 1));
      copyLength = <i32>load<u16>(command, at.COPY_BASE) + (extra >>> insertBits);
      const literalsLeft = stateOf(at.LITERAL, at.BLOCK_LEFT) - insertLength;
      const spareBits = lastPosition - position - (insertLength << 4);
      // Three limits share one branch, through their sign bits.
      if ((literalsLeft | spareBits | (lastOutput - output - insertLength - copyLength)) < 0) break;
      setState(at.LITERAL, at.BLOCK_LEFT, literalsLeft);
      setState(at.COMMAND, at.BLOCK_LEFT, stateOf(at.COMMAND, at.BLOCK_LEFT) - 1);
      store<i32>(at.COMMAND_BIT, position);
      position += entry & 0xff;
      ahead = bits >> (<u64>entry);
    }

    if (insertLength > 0) {
      const end = output + insertLength;
      const mask = stateOf(at.LITERAL, at.INDEX_MASK);
      let table = load<i32>(literalRow, at.LITERAL_MAP);
      let last = usesContexts ? <i32>load<u8>(output - 1) : 0;
      let beforeLast = usesContexts ? <i32>load<u8>(output - 2) : 0;
      do {
        if (usesContexts) table = load<i32>(literalRow + contextSlot(mode, last, beforeLast), at.LITERAL_MAP);
        const bits = bitsAt(position);
        let entry = rootEntry(table, mask, ahead);
        if (entry & at.IS_SUBTABLE) entry = subtableEntry(table, mask, entry, bits);
        beforeLast = last;
        last = entry >>> at.SYMBOL_SHIFT;
        store<u8>(output++, last);
        position += entry & 0xff;
        ahead = bits >> (<u64>entry);
      } while (output < end);
    }
    if (isResumed) break;

    // An implied distance is read like any other, from a table that gives symbol 0 for no bits, to save a branch.
    const table = distanceTable(command);
    const mask = stateOf(at.DISTANCE, at.INDEX_MASK);
    const bits = bitsAt(position);
    let entry = rootEntry(table, mask, ahead);
    if (entry & at.IS_SUBTABLE) entry = subtableEntry(table, mask, entry, bits);
    const distance = distanceOf(entry, bits);
    const distancesLeft = stateOf(at.DISTANCE, at.BLOCK_LEFT) - <i32>load<u8>(command, at.READS_DISTANCE);
    if ((distancesLeft | (distance - 1) | (reachAt(output) - distance)) < 0) {
      store<i32>(at.PHASE, at.DISTANCE);
      store<i32>(at.COMMAND_SYMBOL, command >> 3);
      store<i32>(at.COPY_LEFT, copyLength);
      break;
    }
    setState(at.DISTANCE, at.BLOCK_LEFT, distancesLeft);
    rememberDistance(entry, distance);
    position += entry & 0xff;
    ahead = bits >> (<u64>entry);
    copyMatch(output, copyLength, distance);
    output += copyLength;
  }
  store<i32>(at.INPUT_BIT, position);
  store<i32>(at.OUTPUT_ADDRESS, output);
}

/** Where all contexts share a code, literals need not wait for the copy before them, or for each other's bytes. */
// @inline
function contextMatters(): bool {
  return load<u8>(stateOf(at.LITERAL, at.BLOCK_TYPE), at.CONTEXT_MATTERS) != 0;
}

/** Starts at a command, and stops at a command or a distance. */
export function decodeCommandsQuickly(): void {
  if (contextMatters()) run(true, false, 0);
  else run(false, false, 0);
}

/** The caller has made sure of the input, the room and the block, and keeps their counts. */
export function decodeLiteralsQuickly(count: i32): void {
  if (contextMatters()) run(true, true, count);
  else run(false, true, count);
}
