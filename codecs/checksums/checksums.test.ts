import * as hashWasm from 'hash-wasm';
import { describe, expect, it } from 'vitest';
import { noise, utf8 } from '../testing/data.ts';
import { adler32 } from './adler32.ts';
import { crc32 } from './crc32.ts';
import { crc32c } from './crc32c.ts';

const data = noise(300_000);

describe.each([
  ['CRC-32', crc32, 0xcbf43926, (bytes) => hashWasm.crc32(bytes)],
  ['CRC-32C', crc32c, 0xe3069283, (bytes) => hashWasm.crc32(bytes, 0x82f63b78)],
  ['Adler-32', adler32, 0x091e01de, (bytes) => hashWasm.adler32(bytes)],
])('%s', (_name, checksum, checkValue, reference) => {
  it('gives the published check value', () => expect(checksum(utf8('123456789'))).toBe(checkValue));

  it('agrees with hash-wasm on both sides of every step size', async () => {
    for (const length of [0, 1, 15, 16, 17, 5551, 5552, 5553, 9599, 9600, 9617, 131_072, 131_073, 300_000]) {
      for (const bytes of [data.subarray(0, length), new Uint8Array(length).fill(255)]) {
        expect(checksum(bytes), `${length} bytes`).toBe(parseInt(await reference(bytes), 16));
      }
    }
  });

  it('continues from a seed', () => {
    for (const cut of [0, 7, 20_001, 299_999]) {
      expect(checksum(data.subarray(cut), checksum(data.subarray(0, cut)))).toBe(checksum(data));
    }
  });
});
