/** What a search found. Finders reuse one, so read it before the next search. A `length` of 0 means nothing. */
export interface Match {
  length: number;
  /** Where the earlier copy starts. */
  source: number;
}

/** How many bytes agree, up to `maxLength`, which must not pass the end of either array. */
export function commonLength(
  first: Uint8Array,
  firstStart: number,
  second: Uint8Array,
  secondStart: number,
  maxLength: number,
): number {
  let length = 0;
  while (length < maxLength && first[firstStart + length] === second[secondStart + length]) length++;
  return length;
}
