/** Passes over damage to the next marker, and says what was lost. */
import type { Coding } from '../../../core/coding.ts';
import { CodecError } from '../../../core/errors.ts';
import { END_MARKER, MARKER_BITS } from '../constants.ts';
import type { BitInput } from './bit-input.ts';
import { findMarker, type Marker } from './scanner.ts';

/** Moves to the next marker, or else to the end of the input. Unless `stopsAtEnd`, end markers are passed over. */
export function* skipToMarker(bits: BitInput, stopsAtEnd: boolean): Coding<Marker | undefined> {
  bits.keptBit = Infinity;
  for (;;) {
    const marker = findMarker(bits.window.subarray(0, bits.loadedBits >>> 3), bits.position);
    if (marker) {
      bits.position = marker.bit;
      if (marker.isBlock || stopsAtEnd) return marker;
      bits.position++;
      continue;
    }
    bits.position = Math.max(bits.position, bits.loadedBits - MARKER_BITS + 1);
    if (!(yield* bits.refill())) break;
  }
  bits.position = bits.loadedBits;
  return undefined;
}

/** The two markers differ in 20 bits, and random bits differ from either in about 24. */
const MOST_WRONG_BITS = 8;

/** For naming what a damaged marker stood for. */
export function resemblesEndMarker(marker: number): boolean {
  const wrongBits = (BigInt(marker) ^ BigInt(END_MARKER)).toString(2).replaceAll('0', '').length;
  return wrongBits <= MOST_WRONG_BITS;
}

export interface Loss {
  /** Such as "block 3 of stream 0". */
  what: string;
  cause: CodecError;
  startBit: number;
  endBit: number;
  reachesEndOfFile: boolean;
  /** How much output comes before the gap. */
  outputOffset: number;
}

export function describeLoss({
  what,
  cause,
  startBit,
  endBit,
  reachesEndOfFile,
  outputOffset,
}: Loss): string {
  if (endBit === startBit)
    return `Whatever followed byte offset ${outputOffset} of the output is missing. ${cause.message}.`;
  const bytes = `bytes ${Math.floor(startBit / 8)} to ${Math.ceil(endBit / 8) - 1} of the file`;
  const extent = `up to ${reachesEndOfFile ? 'its end' : 'the next marker'}`;
  return `Lost ${what}: skipped ${bytes}, ${extent}. What they held is missing at offset ${outputOffset} of the output. ${cause.message}.`;
}

/** The error for a damaged block when recovery is off. Nothing follows a cut, so that gets no advice. */
export function withRecoveryAdvice(error: CodecError, what: string): CodecError {
  if (error.code === 'truncated') return error;
  const advice = `Turn on the recover option to skip ${what} and keep the intact blocks`;
  return new CodecError(error.code, `${error.reason}. ${advice}`, error.bitOffset);
}
