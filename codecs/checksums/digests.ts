/** Checksums that are too long for a number, over content that comes in pieces. */
import { bigEndian, concatBytes } from '../core/bytes.ts';
import type { Kernel } from '../core/kernel.ts';
import { kernels, type Exports } from './kernels/compiled/digests.ts';
import { DIGEST_STATE, SLICE, SLICE_CAPACITY } from './kernels/layout.ts';

export interface Digest {
  update(bytes: Uint8Array): void;
  finish(): Uint8Array;
}

const SHA256_BLOCK_BYTES = 64;

/** A digest keeps its own state between calls, so one instance serves every job and is never given back. */
let shared: Kernel<Exports> | undefined;

function sharedKernel(): Kernel<Exports> {
  if (!shared) {
    shared = kernels.acquire();
    shared.reserve(SLICE + SLICE_CAPACITY);
    shared.exports.prepare();
  }
  return shared;
}

function advance(name: 'crc64' | 'sha256', state: Uint8Array, bytes: Uint8Array): void {
  const kernel = sharedKernel();
  kernel.bytes.set(state, DIGEST_STATE);
  for (let offset = 0; offset < bytes.length; offset += SLICE_CAPACITY) {
    const slice = bytes.subarray(offset, offset + SLICE_CAPACITY);
    kernel.bytes.set(slice, SLICE);
    kernel.exports[name](slice.length);
  }
  state.set(kernel.bytes.subarray(DIGEST_STATE, DIGEST_STATE + state.length));
}

/** Finishes with its lowest byte first. */
export function startCrc64(): Digest {
  const state = new Uint8Array(8);
  return { update: (bytes) => advance('crc64', state, bytes), finish: () => state };
}

export function startSha256(): Digest {
  sharedKernel().exports.resetSha256();
  const state = sharedKernel().bytes.slice(DIGEST_STATE, DIGEST_STATE + 32);
  let held = new Uint8Array(0);
  let byteCount = 0;
  function update(bytes: Uint8Array): void {
    const joined = held.length > 0 ? concatBytes([held, bytes]) : bytes;
    const wholeBytes = joined.length - (joined.length % SHA256_BLOCK_BYTES);
    advance('sha256', state, joined.subarray(0, wholeBytes));
    held = joined.slice(wholeBytes);
    byteCount += bytes.length;
  }
  function finish(): Uint8Array {
    // FIPS 180-4 §5.1.1: a 1 bit, zeros, and the length in bits at the end of a block.
    const zeros = new Uint8Array((SHA256_BLOCK_BYTES - 9 - held.length) & (SHA256_BLOCK_BYTES - 1));
    update(concatBytes([[0x80], zeros, bigEndian(byteCount * 8, 8)]));
    return state.map((_, index) => state[index ^ 3]);
  }
  return { update, finish };
}

export function sha256(bytes: Uint8Array): Uint8Array {
  const digest = startSha256();
  digest.update(bytes);
  return digest.finish();
}
