/** The table from the fingerprints of a dictionary's blocks to their offsets. */
import { CodecError } from '../../core/errors.ts';

export const BLOCK_BYTES = 50;
const RADIX = 257;
const FINGERPRINT_MASK = 2 ** 23 - 1;
/** What the first byte of a block is multiplied by in its fingerprint. */
const FIRST_BYTE_WEIGHT = Number((BigInt(RADIX) ** BigInt(BLOCK_BYTES - 1)) & BigInt(FINGERPRINT_MASK));
/** A saved entry is the fingerprint and the offset, each 32 bits and little-endian. */
const ENTRY_BYTES = 8;

export function fingerprintOf(data: Uint8Array, start: number): number {
  let fingerprint = 0;
  for (let at = start; at < start + BLOCK_BYTES; at++) fingerprint = slide(fingerprint, 0, data[at]);
  return fingerprint;
}

export function slide(fingerprint: number, leavingByte: number, enteringByte: number): number {
  return (Math.imul(fingerprint - leavingByte * FIRST_BYTE_WEIGHT, RADIX) + enteringByte) & FINGERPRINT_MASK;
}

export type BlockTable = ReadonlyMap<number, number>;

/** As in the original, a block that ends with the dictionary is left out, and the first of equal fingerprints stays. */
export function buildTable(dictionary: Uint8Array): BlockTable {
  const table = new Map<number, number>();
  for (let offset = 0; offset + BLOCK_BYTES < dictionary.length; offset += BLOCK_BYTES) {
    const fingerprint = fingerprintOf(dictionary, offset);
    if (!table.has(fingerprint)) table.set(fingerprint, offset);
  }
  return table;
}

export function saveTable(table: BlockTable): Uint8Array {
  const view = new DataView(new ArrayBuffer(table.size * ENTRY_BYTES));
  let at = 0;
  for (const [fingerprint, offset] of table) {
    view.setUint32(at, fingerprint, true);
    view.setUint32(at + 4, offset, true);
    at += ENTRY_BYTES;
  }
  return new Uint8Array(view.buffer);
}

export function loadTable(saved: Uint8Array, dictionaryBytes: number): BlockTable {
  if (saved.length % ENTRY_BYTES !== 0) {
    throw new CodecError(
      'corrupt',
      `The saved table has ${saved.length} bytes, which is not a multiple of ${ENTRY_BYTES}`,
    );
  }
  const view = new DataView(saved.buffer, saved.byteOffset, saved.length);
  const table = new Map<number, number>();
  for (let at = 0; at < saved.length; at += ENTRY_BYTES) {
    const offset = view.getUint32(at + 4, true);
    if (offset + BLOCK_BYTES > dictionaryBytes) {
      const reason = `The saved table has a block at ${offset}, which passes the end of this dictionary of ${dictionaryBytes} bytes`;
      throw new CodecError('dictionary', reason, (at + 4) * 8);
    }
    table.set(view.getUint32(at, true), offset);
  }
  return table;
}
