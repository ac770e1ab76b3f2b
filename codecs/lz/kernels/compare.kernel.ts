import { findMatchEnd } from './matches.ts';

/** How many of the `byteCount` bytes at `first` equal those that directly follow them. */
export function commonPrefixBytes(first: usize, byteCount: usize): usize {
  const second = first + byteCount;
  return findMatchEnd(second, byteCount, second + byteCount) - second;
}
