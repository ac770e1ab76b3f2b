/**
 * Sorts suffixes in linear time by induced sorting (SA-IS, after Nong, Zhang and Chan). A suffix "rises" if it sorts
 * before the one that follows it, and a "valley" is a rising suffix after a falling one. Once the valleys are in order,
 * two sweeps put all the others in place. The valleys are ordered by naming the stretches between them and sorting the
 * suffixes of that text, which is at most half as long.
 */

const EMPTY = -1;

/** The starts of all suffixes in rising order; a prefix sorts first. Symbols lie below `alphabetSize`. */
export function sortSuffixes(text: Int32Array, alphabetSize: number): Int32Array {
  const { length } = text;
  const order = new Int32Array(length);
  if (length < 2) return order;
  const rises = new Uint8Array(length);
  let valleyCount = 0;
  for (let at = length - 2; at >= 0; at--) {
    rises[at] = text[at] === text[at + 1] ? rises[at + 1] : Number(text[at] < text[at + 1]);
    if (rises[at + 1] > rises[at]) valleyCount++;
  }
  const valleys = new Int32Array(valleyCount);
  for (let at = 1, found = 0; at < length; at++) if (rises[at] > rises[at - 1]) valleys[found++] = at;
  const bucketStarts = new Int32Array(alphabetSize + 1);
  for (let at = 0; at < length; at++) bucketStarts[text[at] + 1]++;
  for (let symbol = 0; symbol < alphabetSize; symbol++) bucketStarts[symbol + 1] += bucketStarts[symbol];

  induce(text, rises, bucketStarts, valleys, order);
  const sorted = new Int32Array(valleyCount);
  for (let rank = 0, found = 0; rank < length; rank++) {
    const at = order[rank];
    if (at > 0 && rises[at] > rises[at - 1]) sorted[found++] = at;
  }
  // `order` is free until the last sweeps, so it holds each valley's name meanwhile.
  let nameCount = 0;
  for (let rank = 0; rank < valleyCount; rank++) {
    if (rank === 0 || !isSameStretch(text, rises, sorted[rank - 1], sorted[rank])) nameCount++;
    order[sorted[rank]] = nameCount - 1;
  }
  if (nameCount < valleyCount) {
    for (let index = 0; index < valleyCount; index++) sorted[index] = order[valleys[index]];
    const indexes = sortSuffixes(sorted, nameCount);
    for (let rank = 0; rank < valleyCount; rank++) sorted[rank] = valleys[indexes[rank]];
  }
  induce(text, rises, bucketStarts, sorted, order);
  return order;
}

/** By start: the place of that suffix in `order`. */
export function rankSuffixes(order: Int32Array): Int32Array {
  const ranks = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return ranks;
}

function induce(
  text: Int32Array,
  rises: Uint8Array,
  bucketStarts: Int32Array,
  valleys: Int32Array,
  order: Int32Array,
): void {
  const { length } = text;
  order.fill(EMPTY);
  const next = bucketStarts.slice(1);
  for (let index = valleys.length - 1; index >= 0; index--)
    order[--next[text[valleys[index]]]] = valleys[index];
  next.set(bucketStarts.subarray(0, -1));
  order[next[text[length - 1]]++] = length - 1;
  for (let rank = 0; rank < length; rank++) {
    const before = order[rank] - 1;
    if (before >= 0 && !rises[before]) order[next[text[before]]++] = before;
  }
  next.set(bucketStarts.subarray(1));
  for (let rank = length - 1; rank >= 0; rank--) {
    const before = order[rank] - 1;
    if (before >= 0 && rises[before]) order[--next[text[before]]] = before;
  }
}

/** Compares the text from two valleys up to and including the next valley. */
function isSameStretch(text: Int32Array, rises: Uint8Array, first: number, second: number): boolean {
  for (let step = 0; Math.max(first, second) + step < text.length; step++) {
    const at = first + step;
    if (text[at] !== text[second + step] || rises[at] !== rises[second + step]) return false;
    if (step > 0 && rises[at] > rises[at - 1]) return true;
  }
  return false;
}
