import { FSE_SYMBOL_COUNT } from '../../../../entropy/kernels/layout.ts';
import {
  ALPHABET_COUNT,
  CODE_TABLE_BYTES,
  STATE_CODE_TABLES,
  STATE_HAS_HUFFMAN_TABLE,
  STATE_REPEAT_OFFSETS,
} from './layout.ts';

// @inline
export function codeTableOf(state: usize, alphabet: u32): usize {
  return state + STATE_CODE_TABLES + alphabet * CODE_TABLE_BYTES;
}

/** `rank` is 0 for the most recent. */
// @inline
export function repeatOffset(state: usize, rank: u32): u32 {
  return load<u32>(state + (rank << 2), STATE_REPEAT_OFFSETS);
}

// @inline
export function setRepeatOffsets(state: usize, first: u32, second: u32, third: u32): void {
  store<u32>(state, first, STATE_REPEAT_OFFSETS);
  store<u32>(state, second, STATE_REPEAT_OFFSETS + 4);
  store<u32>(state, third, STATE_REPEAT_OFFSETS + 8);
}

// @inline
export function copyRepeatOffsets(target: usize, source: usize): void {
  setRepeatOffsets(target, repeatOffset(source, 0), repeatOffset(source, 1), repeatOffset(source, 2));
}

/** A state with these repeat offsets and no tables to reuse. */
export function resetEntropyState(state: usize, first: u32, second: u32, third: u32): void {
  setRepeatOffsets(state, first, second, third);
  store<u32>(state, 0, STATE_HAS_HUFFMAN_TABLE);
  for (let alphabet = 0; alphabet < ALPHABET_COUNT; alphabet++) {
    store<u32>(codeTableOf(state, alphabet), 0, FSE_SYMBOL_COUNT);
  }
}
