/**
 * The seek table of the Zstandard Seekable Format: a skippable frame at the end of the file, with an entry for each
 * frame and then a footer, by which a reader finds it from the end. All numbers are little-endian.
 */
import { readLittleEndian } from '../../../core/bytes.ts';
import { FIRST_SKIPPABLE_MAGIC } from '../../../core/skippable-frame.ts';
import { skippableFrame } from './skippable.ts';

const SKIPPABLE_VARIANT = 14;
export const TABLE_FRAME_MAGIC = FIRST_SKIPPABLE_MAGIC + SKIPPABLE_VARIANT;
export const SEEKABLE_MAGIC = 0x8f92eab1;
/** Number_Of_Frames, Seek_Table_Descriptor and Seekable_Magic_Number. */
export const FOOTER_BYTES = 9;
export const DESCRIPTOR_OFFSET = 4;
const CHECKSUM_FLAG = 0x80;

export interface Footer {
  frameCount: number;
  hasChecksums: boolean;
  /** Five bits that must be 0. */
  reservedBits: number;
  unusedBits: number;
  entryBytes: number;
}

export interface SeekEntry {
  compressedBytes: number;
  contentBytes: number;
  /** The low half of the content's XXH64, as in a frame. */
  checksum: number | undefined;
}

function entryBytesFor(hasChecksums: boolean): number {
  return hasChecksums ? 12 : 8;
}

/** The footer that `bytes` end with, if they end with one. */
export function readFooter(bytes: Uint8Array): Footer | undefined {
  const start = bytes.length - FOOTER_BYTES;
  if (start < 0 || readLittleEndian(bytes, bytes.length - 4, 4) !== SEEKABLE_MAGIC) return undefined;
  const descriptor = bytes[start + DESCRIPTOR_OFFSET];
  const hasChecksums = (descriptor & CHECKSUM_FLAG) !== 0;
  return {
    frameCount: readLittleEndian(bytes, start, 4),
    hasChecksums,
    reservedBits: (descriptor >> 2) & 31,
    unusedBits: descriptor & 3,
    entryBytes: entryBytesFor(hasChecksums),
  };
}

export class SeekTable {
  readonly footer: Footer;
  /** Where each frame starts in the file and in the content, and then where the last one ends. */
  readonly fileOffsets: Float64Array;
  readonly contentOffsets: Float64Array;
  private readonly entries: Uint8Array;

  /** `entries` must hold as many as the footer counts. */
  constructor(entries: Uint8Array, footer: Footer) {
    this.entries = entries;
    this.footer = footer;
    this.fileOffsets = new Float64Array(footer.frameCount + 1);
    this.contentOffsets = new Float64Array(footer.frameCount + 1);
    for (let frame = 0; frame < footer.frameCount; frame++) {
      const { compressedBytes, contentBytes } = this.entry(frame);
      this.fileOffsets[frame + 1] = this.fileOffsets[frame] + compressedBytes;
      this.contentOffsets[frame + 1] = this.contentOffsets[frame] + contentBytes;
    }
  }

  entry(frame: number): SeekEntry {
    const offset = frame * this.footer.entryBytes;
    return {
      compressedBytes: readLittleEndian(this.entries, offset, 4),
      contentBytes: readLittleEndian(this.entries, offset + 4, 4),
      checksum: this.footer.hasChecksums ? readLittleEndian(this.entries, offset + 8, 4) : undefined,
    };
  }

  /** The frame that holds this byte of the content. */
  frameAt(position: number): number {
    let [low, high] = [0, this.footer.frameCount];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.contentOffsets[middle] <= position) low = middle;
      else high = middle;
    }
    return low;
  }
}

/** The whole skippable frame. It has checksums if the entries do. */
export function writeSeekTable(entries: readonly SeekEntry[]): Uint8Array {
  const hasChecksums = entries.every(({ checksum }) => checksum !== undefined);
  const entryBytes = entryBytesFor(hasChecksums);
  const footer = entries.length * entryBytes;
  const payload = new DataView(new ArrayBuffer(footer + FOOTER_BYTES));
  entries.forEach(({ compressedBytes, contentBytes, checksum = 0 }, frame) => {
    payload.setUint32(frame * entryBytes, compressedBytes, true);
    payload.setUint32(frame * entryBytes + 4, contentBytes, true);
    if (hasChecksums) payload.setUint32(frame * entryBytes + 8, checksum, true);
  });
  payload.setUint32(footer, entries.length, true);
  payload.setUint8(footer + DESCRIPTOR_OFFSET, hasChecksums ? CHECKSUM_FLAG : 0);
  payload.setUint32(footer + DESCRIPTOR_OFFSET + 1, SEEKABLE_MAGIC, true);
  return skippableFrame(new Uint8Array(payload.buffer), SKIPPABLE_VARIANT);
}
