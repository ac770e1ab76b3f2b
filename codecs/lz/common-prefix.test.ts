import { expect, it } from 'vitest';
import { noise } from '../testing/data.ts';
import { commonPrefixBytes } from './common-prefix.ts';

const data = noise(40_000);

it.each([0, 1, 15, 16, 17, 16_383, 16_384, 16_385, 39_999])(
  'finds a difference or an end at byte %i',
  (at) => {
    expect(commonPrefixBytes(data, data.with(at, data[at] ^ 0x80))).toBe(at);
    expect(commonPrefixBytes(data, data.subarray(0, at))).toBe(at);
    expect(commonPrefixBytes(new Uint8Array(at), new Uint8Array(40_000))).toBe(at);
  },
);
