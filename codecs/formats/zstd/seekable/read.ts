/** Reads a range of a seekable file's content. Each frame that it touches is decoded whole, so that it is checked. */
import { readLittleEndian } from '../../../core/bytes.ts';
import { CodecError, count, hex } from '../../../core/errors.ts';
import { FIRST_FREE_ADDRESS } from '../../../core/kernel-layout.ts';
import { outputLimitError } from '../../../core/limits.ts';
import type { Settings } from '../../../core/options.ts';
import type { ByteSource } from '../../../core/parallel.ts';
import type { RangeOpener, RangeReader } from '../../../core/ranges.ts';
import { SKIPPABLE_HEADER_BYTES, skippableFrameBytes } from '../../../core/skippable-frame.ts';
import { decodeSlice } from '../decoder/decode-slice.ts';
import { kernels } from './kernels/compiled/checksum.ts';
import { DESCRIPTOR_OFFSET, FOOTER_BYTES, readFooter, SeekTable, TABLE_FRAME_MAGIC } from './seek-table.ts';

const CHECKSUM_STATE = FIRST_FREE_ADDRESS;
const HASHED_BYTES = CHECKSUM_STATE + 128;

export const openRanges: RangeOpener = async (source, settings) => {
  const footerStart = source.size - FOOTER_BYTES;
  const footer = readFooter(await source.read(Math.max(0, footerStart), source.size));
  if (!footer) return undefined;
  if (footer.reservedBits !== 0) {
    const reason = `The seek table's reserved bits are ${footer.reservedBits}, but must be 0`;
    throw new CodecError('unsupported', reason, (footerStart + DESCRIPTOR_OFFSET) * 8 + 2);
  }
  const entriesStart = footerStart - footer.frameCount * footer.entryBytes;
  const tableStart = entriesStart - SKIPPABLE_HEADER_BYTES;
  const header = tableStart < 0 ? undefined : await source.read(tableStart, entriesStart);
  if (
    !header ||
    readLittleEndian(header, 0, 4) !== TABLE_FRAME_MAGIC ||
    skippableFrameBytes(header, 0) !== source.size - tableStart
  ) {
    const reason = `Number_Of_Frames is ${footer.frameCount}, but no seek table of that length ends the file`;
    throw new CodecError('corrupt', reason, footerStart * 8);
  }
  const table = new SeekTable(await source.read(entriesStart, footerStart), footer);
  const listedBytes = table.fileOffsets[footer.frameCount];
  if (listedBytes !== tableStart) {
    const reason = `The seek table lists ${count(listedBytes, 'byte')} of frames, but ${tableStart} come before it`;
    throw new CodecError('corrupt', reason, entriesStart * 8);
  }
  return new SeekableReader(source, settings, table, entriesStart);
};

class SeekableReader implements RangeReader {
  readonly size: number;
  readonly frameCount: number;
  private readonly source: ByteSource;
  private readonly settings: Settings;
  private readonly table: SeekTable;
  private readonly entriesStart: number;

  constructor(source: ByteSource, settings: Settings, table: SeekTable, entriesStart: number) {
    this.source = source;
    this.settings = settings;
    this.table = table;
    this.entriesStart = entriesStart;
    this.frameCount = table.footer.frameCount;
    this.size = table.contentOffsets[this.frameCount];
  }

  countFrames(start: number, end: number): number {
    return [...this.framesFor(start, end)].length;
  }

  async *read(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    const limitBytes = this.settings.maxOutputSize ?? Infinity;
    if (Math.min(end, this.size) - start > limitBytes) throw outputLimitError(limitBytes);
    for (const frame of this.framesFor(start, end)) {
      let position = this.table.contentOffsets[frame];
      for await (const chunk of this.decodeFrame(frame)) {
        // A chunk outside the range is yielded empty, so that the caller can cancel.
        yield chunk.subarray(Math.max(0, start - position), Math.max(0, end - position));
        position += chunk.length;
      }
    }
  }

  private *framesFor(start: number, end: number): Generator<number> {
    const stop = Math.min(end, this.size);
    if (start >= stop) return;
    const last = this.table.frameAt(stop - 1);
    for (let frame = this.table.frameAt(start); frame <= last; frame++) {
      if (this.table.entry(frame).contentBytes > 0) yield frame;
    }
  }

  private async *decodeFrame(frame: number): AsyncGenerator<Uint8Array, void> {
    const { fileOffsets, footer } = this.table;
    const { contentBytes, checksum } = this.table.entry(frame);
    const entryBit = (this.entriesStart + frame * footer.entryBytes) * 8;
    const wrongSize = (found: string): CodecError => {
      const reason = `The seek table gives frame ${frame} a size of ${contentBytes}, but it holds ${found} bytes`;
      return new CodecError('corrupt', reason, entryBit + 32);
    };
    const isHashed = checksum !== undefined && this.settings.checksum !== false;
    const hasher = kernels.acquire();
    try {
      hasher.reserve(HASHED_BYTES);
      hasher.exports.xxh64Reset(CHECKSUM_STATE);
      let decodedBytes = 0;
      for await (const chunk of decodeSlice(
        this.source,
        fileOffsets[frame],
        fileOffsets[frame + 1],
        this.settings,
      )) {
        decodedBytes += chunk.length;
        if (decodedBytes > contentBytes) throw wrongSize(`at least ${decodedBytes}`);
        if (isHashed) {
          hasher.reserve(HASHED_BYTES + chunk.length);
          hasher.bytes.set(chunk, HASHED_BYTES);
          hasher.exports.xxh64Update(CHECKSUM_STATE, HASHED_BYTES, chunk.length);
        }
        yield chunk;
      }
      if (decodedBytes < contentBytes) throw wrongSize(String(decodedBytes));
      const computed = hasher.exports.xxh64DigestLow(CHECKSUM_STATE) >>> 0;
      if (isHashed && computed !== checksum) {
        const reason = `The seek table's checksum for frame ${frame} is ${hex(checksum)}, but the decoded bytes give ${hex(computed)}`;
        throw new CodecError('checksum', reason, entryBit + 64);
      }
    } finally {
      kernels.release(hasher);
    }
  }
}
