import { kernels } from './kernels/compiled/anchors.ts';
import { ANCHOR_BYTES, PIECE } from './kernels/layout.ts';

/** Anchors thin out as the old file grows, so that its index stays within this many. */
const MOST_ANCHOR_LOG = 22;
const LEAST_SPACING_LOG = 9;
const MOST_SPACING_LOG = 30;

export function spacingLogFor(oldBytes: number): number {
  const wanted = Math.ceil(Math.log2(oldBytes)) - MOST_ANCHOR_LOG;
  return Math.min(Math.max(wanted, LEAST_SPACING_LOG), MOST_SPACING_LOG);
}

/** For each anchor, its position in the piece and then the fingerprint of the bytes before it. */
export function findAnchors(piece: Uint8Array, spacingLog: number): Uint32Array<ArrayBuffer> {
  const leastGap = 2 ** spacingLog / 4;
  const start = PIECE + Math.ceil(piece.length / ANCHOR_BYTES) * ANCHOR_BYTES;
  const kernel = kernels.acquire();
  try {
    kernel.reserve(start + Math.ceil(piece.length / leastGap) * ANCHOR_BYTES);
    kernel.bytes.set(piece, PIECE);
    const end = kernel.exports.findAnchors(piece.length, spacingLog, leastGap, start);
    return new Uint32Array(kernel.bytes.slice(start, end).buffer);
  } finally {
    kernels.release(kernel);
  }
}
