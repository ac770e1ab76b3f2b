import { adler32 } from '../../checksums/adler32.ts';
import { crc32 } from '../../checksums/crc32.ts';
import { CodecError, hex } from '../../core/errors.ts';
import type { FieldType } from '../../structure/trace.ts';
import { FLAG } from './constants.ts';
import * as parts from './parts.ts';

type Checksum = (bytes: Uint8Array, seed?: number) => number;

export interface BlockChecksum {
  flag: number;
  /** It covers the compressed data rather than the content. */
  isOfData: boolean;
  compute: Checksum;
  type: FieldType;
}

/** In the order of a block's header. */
const BLOCK_CHECKSUMS: readonly BlockChecksum[] = [
  { flag: FLAG.contentAdler32, isOfData: false, compute: adler32, type: parts.CONTENT_ADLER32 },
  { flag: FLAG.contentCrc32, isOfData: false, compute: crc32, type: parts.CONTENT_CRC32 },
  { flag: FLAG.dataAdler32, isOfData: true, compute: adler32, type: parts.DATA_ADLER32 },
  { flag: FLAG.dataCrc32, isOfData: true, compute: crc32, type: parts.DATA_CRC32 },
];

/** A stored block has no checksums of its data. */
export function blockChecksums(flags: number, isCompressed: boolean): BlockChecksum[] {
  return BLOCK_CHECKSUMS.filter(({ flag, isOfData }) => flags & flag && (isCompressed || !isOfData));
}

export function headerChecksum(flags: number): Checksum {
  return flags & FLAG.headerCrc32 ? crc32 : adler32;
}

export function compareChecksums(type: FieldType, stored: number, actual: number, bitOffset: number): void {
  if (stored === actual) return;
  throw new CodecError(
    'checksum',
    `${type.label} is ${hex(stored)}, but the bytes give ${hex(actual)}`,
    bitOffset,
  );
}
