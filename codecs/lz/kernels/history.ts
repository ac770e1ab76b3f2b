/**
 * What the parsers and the tree may refer back to. A parser copies these into constants before its loop, because a
 * global is read from memory again after every store.
 */

/** No match copies from before this address. */
export let oldestAddress: usize = 0;
/** No match reaches further back than this. */
export let windowBytes: usize = 0;
/** The distances of the last two matches before the bytes to be parsed, or 0 for unknown. */
export let latestDistance: usize = 0;
export let earlierDistance: usize = 0;

/** Once for each job, before any search. */
export function setWindow(start: usize, maxDistance: usize): void {
  oldestAddress = start;
  windowBytes = maxDistance;
}

/** Before each call of the fast, double-fast or lazy parser. */
export function setRecentDistances(latest: usize, earlier: usize): void {
  latestDistance = latest;
  earlierDistance = earlier;
}
