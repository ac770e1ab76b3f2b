import { describe, expect, it } from 'vitest';
import { Output } from '../lz/output.ts';
import { BitReader, MsbReader } from './bit-reader.ts';
import { MsbWriter } from './bit-writer.ts';
import { readVarint } from './varint.ts';

describe('bit readers', () => {
  const bytes = Uint8Array.of(0x12, 0x34);

  it('read in either order', () => {
    expect(new BitReader(bytes, 0).read(12, 'a field')).toBe(0x412);
    expect(new MsbReader(bytes, 0).read(12, 'a field')).toBe(0x123);
  });

  it('tell a short section from a short file', () => {
    expect(() => new BitReader(bytes, 80, 'the block').read(17, 'a field')).toThrow(
      expect.objectContaining({ code: 'corrupt', bitOffset: 80 }),
    );
    expect(() => new BitReader(bytes, 80).read(17, 'a field')).toThrow(
      expect.objectContaining({ code: 'truncated', bitOffset: 96 }),
    );
  });
});

it('MsbWriter appends any number of bits at any alignment', () => {
  const binary = (bytes) => Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('');
  const source = Uint8Array.of(0xa7, 0x3d, 0xff);
  for (let leadBits = 0; leadBits <= 48; leadBits++) {
    for (let bitCount = 0; bitCount <= 24; bitCount++) {
      const output = new Output();
      const writer = new MsbWriter(output);
      writer.write(2 ** leadBits - 1, leadBits);
      writer.append(source, bitCount);
      const expected = '1'.repeat(leadBits) + binary(source).slice(0, bitCount);
      expect(binary(output.view())).toBe(expected + '0'.repeat(-expected.length & 7));
    }
  }
});

it('readVarint stops at the last group, the limit or the end', () => {
  const bytes = Uint8Array.of(0xff, 0xac, 0x02, 0x81);
  expect(readVarint(bytes, 1)).toEqual({ value: 300, end: 3, isWhole: true });
  expect(readVarint(bytes, 0, 2)).toMatchObject({ end: 2, isWhole: false });
  expect(readVarint(bytes, 3)).toMatchObject({ end: 4, isWhole: false });
});
