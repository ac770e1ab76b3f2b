import { deflateRawSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { noise, wordy } from '../testing/data.ts';
import { STARTS_DYNAMIC_BLOCK, STARTS_LZ4, STARTS_SNAPPY } from './kernels/layout.ts';
import { Scanner } from './scanner.ts';

it('stops at just the places after a zero that pass a test', () => {
  // Small numbers and zeros pass for the first fields of a block far more often than noise does.
  const bytes = noise(300_000).map(
    (byte, at, all) => byte & [0, 0, 1, 3, 0x13, 0x1f, 0x3f, 0xff][all[at + 1] & 7],
  );
  bytes.set([0, ...deflateRawSync(wordy(3000))], 1000);
  const scanner = new Scanner([]);
  scanner.load(bytes);
  const stops = [];
  for (let at = -1; (at = scanner.nextStop(at + 1, bytes.length)) < bytes.length;) stops.push(at);
  const passing = [...bytes.keys()].filter(
    (at) => (bytes[at - 1] === 0 || bytes[at - 4] === 0) && scanner.rawStarts(at),
  );
  const kinds = passing.reduce((bits, at) => bits | scanner.rawStarts(at), 0);
  scanner.release();
  expect(kinds).toBe(STARTS_LZ4 | STARTS_SNAPPY | STARTS_DYNAMIC_BLOCK);
  expect(stops).toEqual(passing);
});
