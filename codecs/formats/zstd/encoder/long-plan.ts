/** How the long-distance matcher is set up for one frame. */
import { BUCKET_BYTES, BUCKETS, SHORTEST_LONG_MATCH } from './kernels/frame/layout.ts';
import { Window } from './window.ts';

export interface LongPlan {
  /** The largest distance. */
  reachBytes: number;
  /** All that passes through the matcher, the dictionary included. Infinite if unknown. */
  totalBytes: number;
  /** Matches within this distance are left to the ordinary search, which weighs them against others. */
  nearBytes: number;
  shortestMatch: number;
  /** The shortest match at the same distance as the one before. */
  shortestResumedMatch: number;
  /** One position in 2^this is an anchor. */
  spacingLog: number;
  bucketLog: number;
}

/** A patch is mostly matches, so short ones pay. Elsewhere they would displace nearer and cheaper ones. */
const FOR_PATCHES = { shortestMatch: 32, shortestResumedMatch: SHORTEST_LONG_MATCH, leastSpacingLog: 4 };
const FOR_OTHERS = { shortestMatch: 64, shortestResumedMatch: 32, leastSpacingLog: 6 };
/** Anchors thin out so as to stay this few, until they are as sparse as they may be. */
const PREFERRED_ANCHOR_LOG = 20;
const MOST_SPACING_LOG = 7;
const BUCKET_ENTRY_LOG = 2;
const LEAST_BUCKET_LOG = 6;

export function planLongMatches(
  reachBytes: number,
  totalBytes: number,
  nearBytes: number,
  isPatch: boolean,
): LongPlan {
  const { leastSpacingLog, ...lengths } = isPatch ? FOR_PATCHES : FOR_OTHERS;
  const reachLog = Math.ceil(Math.log2(reachBytes));
  const spacingLog = Math.min(Math.max(reachLog - PREFERRED_ANCHOR_LOG, leastSpacingLog), MOST_SPACING_LOG);
  const bucketLog = Math.max(reachLog - spacingLog - BUCKET_ENTRY_LOG, LEAST_BUCKET_LOG);
  return { reachBytes, totalBytes, nearBytes, spacingLog, bucketLog, ...lengths };
}

/** It ends the matcher's memory. */
export function longWindowOf({ bucketLog, reachBytes, totalBytes }: LongPlan): Window {
  return new Window(BUCKETS + BUCKET_BYTES * 2 ** bucketLog, reachBytes, totalBytes);
}
