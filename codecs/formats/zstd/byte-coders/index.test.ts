import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes, littleEndian } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import { MiB } from '../../../core/limits.ts';
import { expectSameBytes } from '../../../testing/coders.ts';
import { anyData, fromHex, noise, utf8, wordy } from '../../../testing/data.ts';
import * as libzstd from '../../../testing/libzstd.ts';
import { expectRestored } from '../encoder/testing/frames.ts';
import { fseDecode, fseEncode, histogram, huffmanDecode, huffmanEncode } from './index.ts';

/** A frame of `size` Huffman-coded literals in one stream, and no sequences. */
function frameAround(block, size) {
  const content = concatBytes([littleEndian(2 + (size << 4) + (block.length << 14), 3), block, [0]]);
  const header = concatBytes([fromHex('28b52ffd 80 00'), littleEndian(size, 4)]);
  return concatBytes([header, littleEndian(5 + (content.length << 3), 3), content]);
}

/** The literals that libzstd writes for a small input with no matches: its tree description and one stream. */
function libzstdLiterals(data) {
  const frame = libzstd.compress(data, 1);
  const header = frame[9] | (frame[10] << 8) | (frame[11] << 16);
  expect([header & 15, (header >> 4) & 1023]).toEqual([2, data.length]);
  return frame.subarray(12, 12 + (header >> 14));
}

it('counts byte values', () => {
  const counts = histogram(utf8('abaÿ'));
  expect([counts.length, counts[97], counts[98], counts[99], counts[0xc3]]).toEqual([256, 2, 1, 0, 1]);
});

it.each([5, 8, 11])('other decoders read a Huffman block of %i bits as literals', (maxBits) => {
  const data = wordy(1000);
  expectRestored(frameAround(huffmanEncode(data, { maxBits }), data.length), data);
});

it("reads libzstd's Huffman literals", () => {
  const data = noise(250).map((byte) => 100 + (byte % 24));
  expectSameBytes(huffmanDecode(libzstdLiterals(data), data.length), data);
});

it("reads libzstd's FSE-coded weights, and libzstd reads ours", () => {
  const data = noise(250).map((byte) => 100 + (byte % 24));
  const literals = libzstdLiterals(data);
  expect(literals[0]).toBeLessThan(128);
  const weights = fseDecode(literals.subarray(1, 1 + literals[0]), Math.max(...data));
  expect([...weights].map(Boolean)).toEqual(histogram(data).slice(0, weights.length).map(Boolean));
  for (const tableLog of [5, 6]) {
    const ours = fseEncode(weights, { tableLog });
    const block = concatBytes([[ours.length], ours, literals.subarray(1 + literals[0])]);
    expectRestored(frameAround(block, data.length), data);
  }
});

it('only FSE spends less than a bit on a byte', () => {
  const data = noise(80_000).map((byte) => Number(byte < 8));
  expect(huffmanEncode(data).length).toBeGreaterThan(10_000);
  // The entropy of one in 32 is 0.2 bits.
  expect(fseEncode(data).length).toBeLessThan(2100);
});

describe.each([
  ['Huffman', huffmanEncode, huffmanDecode, 'maxBits', 11],
  ['FSE', fseEncode, fseDecode, 'tableLog', 12],
])('%s', (_, encode, decode, option, most) => {
  it('restores any data, and never enlarges it', () => {
    const log = fc.option(fc.integer({ min: 5, max: most }), { nil: undefined });
    const property = fc.property(anyData(20_000), log, (data, value) => {
      const block = encode(data, { [option]: value });
      expect(block.length).toBeLessThanOrEqual(data.length);
      expectSameBytes(decode(block, data.length), data);
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('stores noise, and writes one byte for a run', () => {
    expect(encode(noise(500))).toEqual(noise(500));
    expect(encode(utf8('aaaa'))).toEqual(utf8('a'));
  });

  it('takes 4 MiB and no more', () => {
    const data = concatBytes(new Array(64).fill(wordy(MiB / 16)));
    expectSameBytes(decode(encode(data), data.length), data);
    expect(() => encode(new Uint8Array(4 * MiB + 1))).toThrow('at most 4194304');
  });

  it('refuses a wrong size, and bad arguments', () => {
    const block = encode(wordy(1000));
    expect(() => decode(block, 990)).toThrow('bits left');
    expect(() => decode(block, 4 * MiB)).toThrow('runs out of bits');
    expect(() => decode(block, 10)).toThrow('more than its size');
    expect(() => decode(block)).toThrow('The size is undefined');
    expect(() => decode(new Uint8Array(0), 5)).toThrow('cut short');
    expect(() => encode('text')).toThrow('must be a Uint8Array');
    expect(() => encode(block, { [option]: most + 1 })).toThrow(`from 5 to ${most}`);
  });

  it('answers any flipped bit with the right amount of output or a CodecError', () => {
    const block = encode(wordy(200));
    for (let bit = 0; bit < block.length * 8; bit++) {
      const damaged = block.with(bit >> 3, block[bit >> 3] ^ (1 << (bit & 7)));
      let outcome;
      try {
        outcome = decode(damaged, 200).length;
      } catch (error) {
        outcome = error;
      }
      if (outcome !== 200) expect(outcome).toBeInstanceOf(CodecError);
    }
  });
});
