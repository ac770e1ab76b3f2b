/**
 * Finds matches through chains of the positions whose first bytes hash alike, nearest first. A search follows a fixed
 * number of links at most, so time is linear in the input however repetitive that is. Links hold a position plus 1,
 * so that 0 ends a chain.
 */
import { commonLength, type Match } from './match.ts';

const HASH_BITS = 16;
const MOST_LINKS = 256;

export class HashChain {
  private readonly heads = new Int32Array(1 << HASH_BITS);
  /** A ring, by position. */
  private readonly links: Int32Array;
  private readonly keyBytes: number;
  private readonly match: Match = { length: 0, source: 0 };
  /** Positions before this one are in the chains. */
  private enteredEnd = 0;

  /** `keyBytes`, 1 to 4, is the shortest match. `reachBytes` is a power of two, no less than any distance asked for. */
  constructor(keyBytes: number, reachBytes: number) {
    this.keyBytes = keyBytes;
    this.links = new Int32Array(reachBytes);
  }

  /** The longest match for `position`, and the nearest among equals. Positions must not fall from call to call. */
  find(data: Uint8Array, position: number, maxLength: number, maxDistance: number): Match {
    const { heads, links, match, keyBytes } = this;
    match.length = 0;
    if (maxLength < keyBytes) return match;
    const ringMask = links.length - 1;
    for (; this.enteredEnd < position; this.enteredEnd++) {
      const slot = this.slotOf(data, this.enteredEnd);
      links[this.enteredEnd & ringMask] = heads[slot];
      heads[slot] = this.enteredEnd + 1;
    }
    const oldest = Math.max(0, position - maxDistance);
    let bestLength = keyBytes - 1;
    let source = heads[this.slotOf(data, position)] - 1;
    for (let left = MOST_LINKS; source >= oldest && left > 0; left--, source = links[source & ringMask] - 1) {
      if (data[source + bestLength] !== data[position + bestLength]) continue;
      const length = commonLength(data, source, data, position, maxLength);
      if (length <= bestLength) continue;
      match.length = bestLength = length;
      match.source = source;
      if (length === maxLength) break;
    }
    return match;
  }

  /** Forgets the bytes from `end` on, which `data` must still hold. The ring must not have wrapped. */
  truncate(data: Uint8Array, end: number): void {
    while (this.enteredEnd > Math.max(0, end - this.keyBytes + 1)) {
      this.enteredEnd--;
      this.heads[this.slotOf(data, this.enteredEnd)] = this.links[this.enteredEnd];
    }
  }

  private slotOf(data: Uint8Array, position: number): number {
    let key = 0;
    for (let index = 0; index < this.keyBytes; index++) key = (key << 8) | data[position + index];
    return Math.imul(key, 0x9e3779b1) >>> (32 - HASH_BITS);
  }
}
