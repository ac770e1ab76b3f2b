/** The skippable frame that a patch starts with. docs/patches.md defines it. */
import { crc32 } from '../../checksums/crc32.ts';
import { hexOfBytes } from '../../core/byte-text.ts';
import { concatBytes, littleEndian, readLittleEndian, startsWith } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import type { FieldTrace, FieldType } from '../../structure/trace.ts';
import { PATCH_MAGIC } from './constants.ts';
import * as parts from './parts.ts';

export const HEADER_BYTES = 100;
export const LEAST_PIECE_LOG = 12;
export const MOST_PIECE_LOG = 26;
export const DEFAULT_PIECE_BYTES = 2 ** 24;
const VERSION = 1;
const HASH_BYTES = 32;
const OFFSETS = {
  version: 12,
  layout: 13,
  pieceLog: 14,
  reserved: 15,
  oldSize: 16,
  newSize: 24,
  oldHash: 32,
  newHash: 64,
  crc: 96,
};

export interface PatchHeader {
  hasStretches: boolean;
  pieceBytes: number;
  oldBytes: number;
  newBytes: number;
  oldHash: string;
  newHash: string;
}

export function writeHeader(header: PatchHeader): Uint8Array {
  const hashes = (header.oldHash + header.newHash).match(/../g) ?? [];
  const fields = concatBytes([
    PATCH_MAGIC,
    [VERSION, Number(header.hasStretches), Math.log2(header.pieceBytes), 0],
    littleEndian(header.oldBytes, 8),
    littleEndian(header.newBytes, 8),
    hashes.map((digits) => parseInt(digits, 16)),
  ]);
  return concatBytes([fields, littleEndian(crc32(fields), 4)]);
}

export function* readHeader(input: Input, trace?: FieldTrace): Coding<PatchHeader> {
  const bytes = yield* input.read(HEADER_BYTES, 'the patch header');
  function number(type: FieldType, offset: number, byteCount: number): number {
    const value = readLittleEndian(bytes, offset, byteCount);
    trace?.field(type, offset * 8, (offset + byteCount) * 8, value);
    return value;
  }
  function hash(type: FieldType, offset: number): string {
    const value = hexOfBytes(bytes.subarray(offset, offset + HASH_BYTES));
    trace?.field(type, offset * 8, (offset + HASH_BYTES) * 8, value);
    return value;
  }
  trace?.open(parts.HEADER);
  trace?.field(parts.MAGIC, 0, PATCH_MAGIC.length * 8, hexOfBytes(bytes.subarray(0, PATCH_MAGIC.length)));
  if (!startsWith(bytes, PATCH_MAGIC))
    throw new CodecError('corrupt', 'This does not start with a patch header', 0);
  const version = number(parts.VERSION, OFFSETS.version, 1);
  if (version !== VERSION) {
    const reason = `The patch is of version ${version}, but this Bitlens reads version ${VERSION}. It needs a later Bitlens, or is damaged`;
    throw new CodecError('unsupported', reason, OFFSETS.version * 8);
  }
  const layout = number(parts.LAYOUT, OFFSETS.layout, 1);
  const pieceLog = number(parts.PIECE_LOG, OFFSETS.pieceLog, 1);
  const reserved = number(parts.RESERVED, OFFSETS.reserved, 1);
  const oldBytes = number(parts.OLD_SIZE, OFFSETS.oldSize, 8);
  const newBytes = number(parts.NEW_SIZE, OFFSETS.newSize, 8);
  const oldHash = hash(parts.OLD_HASH, OFFSETS.oldHash);
  const newHash = hash(parts.NEW_HASH, OFFSETS.newHash);
  const stored = number(parts.HEADER_CRC, OFFSETS.crc, 4);
  const computed = crc32(bytes.subarray(0, OFFSETS.crc));
  if (stored !== computed) {
    const reason = `The patch is damaged: its header's checksum is ${hex(stored)}, but the header gives ${hex(computed)}`;
    throw new CodecError('checksum', reason, OFFSETS.crc * 8);
  }
  checkField('layout', layout, 0, 1, OFFSETS.layout);
  checkField('piece log', pieceLog, LEAST_PIECE_LOG, MOST_PIECE_LOG, OFFSETS.pieceLog);
  checkField('reserved byte', reserved, 0, 0, OFFSETS.reserved);
  checkField('old size', oldBytes, 0, Number.MAX_SAFE_INTEGER, OFFSETS.oldSize);
  checkField('new size', newBytes, 0, Number.MAX_SAFE_INTEGER, OFFSETS.newSize);
  trace?.close();
  return { hasStretches: layout === 1, pieceBytes: 2 ** pieceLog, oldBytes, newBytes, oldHash, newHash };
}

function checkField(name: string, value: number, least: number, most: number, offset: number): void {
  if (value >= least && value <= most) return;
  const allowed = least === most ? least : `from ${least} to ${most}`;
  throw new CodecError('corrupt', `The patch's ${name} is ${value}, but must be ${allowed}`, offset * 8);
}

export function checkOldSize({ oldBytes }: PatchHeader, givenBytes: number): void {
  if (givenBytes === oldBytes) return;
  const reason = `This is the wrong old file: it has ${count(givenBytes, 'byte')}, but the patch was made from one of ${oldBytes}`;
  throw new CodecError('dictionary', reason, OFFSETS.oldSize * 8);
}

export function checkOldHash({ oldHash }: PatchHeader, computed: string): void {
  if (computed === oldHash) return;
  const reason =
    'This is the wrong old file: it has the right size, but not the hash of the one that the patch was made from';
  throw new CodecError('dictionary', reason, OFFSETS.oldHash * 8);
}

export function checkNewHash({ newHash }: PatchHeader, computed: string): void {
  if (computed === newHash) return;
  const reason = 'The patch is damaged: what it makes does not have the hash of the new file';
  throw new CodecError('checksum', reason, OFFSETS.newHash * 8);
}

export function missingOldFile({ oldBytes }: PatchHeader): CodecError {
  const reason = `This is a patch, and needs its old file of ${count(oldBytes, 'byte')}. Give that as the dictionary or, at any size, apply the patch in the Lab or with bitlens/patch`;
  return new CodecError('dictionary', reason, OFFSETS.oldHash * 8);
}
