/**
 * A sequence store is a list of matches in order of position, three u32 each. The bytes between them are the
 * literals. Distances are the true ones, never repeat codes, so any range of a store can be encoded by itself.
 */
export const SEQUENCE_BYTES = 12;
/** The address of the first byte that the match produces. */
export const SEQUENCE_START = 0;
export const SEQUENCE_LENGTH = 4;
export const SEQUENCE_DISTANCE = 8;

/** Parsers read up to this far outside the window, on both sides. What they find there never changes the result. */
export const WINDOW_SLACK_BYTES = 64;
