/** Magic_Number and Frame_Header, RFC 8878 §3.1.1.1. */
import { MIN_WINDOW_LOG } from '../constants.ts';
import { windowBytesOf } from './parameters.ts';

const MAGIC_NUMBER = 0xfd2fb528;
const SINGLE_SEGMENT_FLAG = 1 << 5;
const CHECKSUM_FLAG = 1 << 2;
/** The two-byte form of Frame_Content_Size counts from here. */
const TWO_BYTE_SIZE_BASE = 256;

/** The magic number, the descriptor, the window, the dictionary ID and the content size. */
const MAX_FRAME_HEADER_BYTES = 4 + 1 + 1 + 4 + 8;
export const CHECKSUM_BYTES = 4;

export interface FrameFields {
  windowLog: number;
  /** Left out of the header if undefined. */
  contentBytes: number | undefined;
  hasChecksum: boolean;
  /** Left out of the header if 0 or undefined. */
  dictionaryId?: number;
  isMagicless?: boolean;
}

/** Writes in place, to spare small inputs an allocation. Returns the position after the number. */
export function writeLittleEndian(
  target: Uint8Array,
  position: number,
  value: number,
  byteCount: number,
): number {
  for (let index = 0, rest = value; index < byteCount; index++, rest = Math.floor(rest / 256)) {
    target[position + index] = rest;
  }
  return position + byteCount;
}

function contentSizeFlag(contentBytes: number): number {
  if (contentBytes < TWO_BYTE_SIZE_BASE) return 0;
  if (contentBytes < TWO_BYTE_SIZE_BASE + 2 ** 16) return 1;
  return contentBytes < 2 ** 32 ? 2 : 3;
}

function dictionaryIdFlag(id: number): number {
  return Number(id > 0) + Number(id > 0xff) + Number(id > 0xffff);
}

/** Returns the position after the header. */
export function writeFrameHeader(target: Uint8Array, start: number, fields: FrameFields): number {
  const { windowLog, contentBytes, hasChecksum, dictionaryId = 0, isMagicless } = fields;
  const isSingleSegment = contentBytes !== undefined && contentBytes <= windowBytesOf(windowLog);
  const sizeFlag = contentSizeFlag(contentBytes ?? 0);
  const idFlag = dictionaryIdFlag(dictionaryId);
  let position = isMagicless ? start : writeLittleEndian(target, start, MAGIC_NUMBER, 4);
  target[position++] =
    (sizeFlag << 6) |
    (isSingleSegment ? SINGLE_SEGMENT_FLAG : 0) |
    (hasChecksum ? CHECKSUM_FLAG : 0) |
    idFlag;
  if (!isSingleSegment) target[position++] = (windowLog - MIN_WINDOW_LOG) << 3;
  position = writeLittleEndian(target, position, dictionaryId, (1 << idFlag) >> 1);
  if (contentBytes === undefined) return position;
  const storedSize = sizeFlag === 1 ? contentBytes - TWO_BYTE_SIZE_BASE : contentBytes;
  return writeLittleEndian(target, position, storedSize, 1 << sizeFlag);
}

export function frameHeader(fields: FrameFields): Uint8Array {
  const header = new Uint8Array(MAX_FRAME_HEADER_BYTES);
  return header.subarray(0, writeFrameHeader(header, 0, fields));
}
