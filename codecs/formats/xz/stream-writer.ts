/** What an encoder puts round its blocks: The .xz File Format §2.1 and §4. */
import { writeVarint } from '../../bits/varint.ts';
import { crc32 } from '../../checksums/crc32.ts';
import { concatBytes, littleEndian } from '../../core/bytes.ts';
import type { BlockRecord } from './block.ts';
import { FOOTER_MAGIC, XZ_MAGIC } from './constants.ts';

const crcOf = (bytes: Uint8Array): Uint8Array => littleEndian(crc32(bytes), 4);

export function streamHeader(checkId: number): Uint8Array {
  const flags = Uint8Array.of(0, checkId);
  return concatBytes([XZ_MAGIC, flags, crcOf(flags)]);
}

export function indexAndFooter(records: BlockRecord[], checkId: number): Uint8Array {
  const fields = [0];
  writeVarint(fields, records.length);
  for (const { unpaddedBytes, contentBytes } of records) {
    writeVarint(fields, unpaddedBytes);
    writeVarint(fields, contentBytes);
  }
  const index = concatBytes([fields, new Uint8Array(-fields.length & 3)]);
  const footer = concatBytes([littleEndian(index.length / 4, 4), [0, checkId]]);
  return concatBytes([index, crcOf(index), crcOf(footer), footer, FOOTER_MAGIC]);
}
