export { findLongMatches, indexAnchors, resetLongMatcher, setLongMatchLimits } from './frame/long-matches.ts';
