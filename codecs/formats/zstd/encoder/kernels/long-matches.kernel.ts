export { findLongMatches, indexAnchors, resetLongMatcher } from './frame/long-matches.ts';
