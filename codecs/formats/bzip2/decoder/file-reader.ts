/** Walks the streams of a file and their blocks, for the ordinary decoder and the parallel one alike. */
import type { Coding } from '../../../core/coding.ts';
import { CodecError, hex } from '../../../core/errors.ts';
import { notice } from '../../../core/notices.ts';
import type { Settings } from '../../../core/options.ts';
import { BYTE_PADDING, SKIPPED_BYTES } from '../../../structure/common-parts.ts';
import { describeGap, isBlankByte } from '../../../structure/joined-streams.ts';
import type { Trace } from '../../../structure/trace.ts';
import { ignoreTrailingBytes } from '../../../structure/trailing-bytes.ts';
import {
  BLOCK_MARKER,
  combineCrc,
  CRC_BITS,
  DIGIT_ZERO,
  END_MARKER,
  MARKER_BITS,
  MAX_LEVEL,
  STREAM_MAGIC,
} from '../constants.ts';
import { BLOCK_BYTES_PER_LEVEL } from '../kernels/layout.ts';
import * as parts from '../parts.ts';
import type { BitInput } from './bit-input.ts';
import type { BlockDecoder, BlockSummary } from './block-decoder.ts';
import { readField } from './block-header.ts';
import { outlineBlock } from './block-trace.ts';
import { describeLoss, resemblesEndMarker, skipToMarker, withRecoveryAdvice } from './recovery.ts';

const MAGIC_BITS = 8 * STREAM_MAGIC.length;
const STREAM_HEADER_BITS = MAGIC_BITS + 8;

export interface ReadyBlock extends BlockSummary {
  output: Uint8Array;
}

export interface Helpers {
  inspection?: { trace: Trace; file: Uint8Array };
  /** Gives the block at a bit if it has been decoded elsewhere, with the limit of the highest level. */
  findReadyBlock?(startBit: number): Coding<ReadyBlock | undefined>;
}

export class FileReader {
  private readonly blocks: BlockDecoder;
  private readonly bits: BitInput;
  private readonly helpers: Helpers;
  private readonly trace: Trace | undefined;
  private readonly verifiesCrcs: boolean;
  private readonly recovers: boolean;
  private readonly readsOn: boolean;

  private streamIndex = 0;
  private blockIndex = 0;
  private level = MAX_LEVEL;
  /** Undefined once a part of the stream is lost. */
  private streamCrc: number | undefined;
  private outputBytes = 0;
  private firstFault: CodecError | undefined;

  constructor(blocks: BlockDecoder, settings: Settings, helpers: Helpers) {
    this.blocks = blocks;
    this.bits = blocks.bits;
    this.helpers = helpers;
    this.trace = helpers.inspection?.trace;
    this.verifiesCrcs = settings.checksum !== false;
    this.recovers = settings.recover === true;
    this.readsOn = this.recovers || settings.readOn === true;
  }

  *read(): Coding {
    for (; yield* this.openStream(); this.streamIndex++) {
      this.blockIndex = 0;
      while (yield* this.readBlockOrTrailer()) this.blockIndex++;
      this.trace?.close();
    }
    // Recovery that saves nothing has failed.
    if (this.firstFault && this.outputBytes === 0) throw this.firstFault;
  }

  /** Returns false when there are no more streams. */
  private *openStream(): Coding<boolean> {
    const { bits, trace } = this;
    const startBit = bits.bitOffset;
    if (this.streamIndex > 0 && !(yield* bits.fill(8))) return false;
    if (this.streamIndex > 0 && this.readsOn) yield* this.skipBlankBytes();
    const isWhole = yield* bits.fill(STREAM_HEADER_BITS);
    if (this.streamIndex > 0 && !bits.has(8)) {
      yield* this.ignoreRest(startBit, false);
      return false;
    }
    const fault = this.findHeaderFault() ?? (isWhole ? undefined : bits.truncated('a stream header'));
    if (!fault) {
      if (bits.bitOffset > startBit) {
        trace?.field(SKIPPED_BYTES, startBit, bits.bitOffset);
        yield describeGap(
          'bzip2 stream',
          { start: startBit / 8, end: bits.bitOffset / 8, isBlank: true },
          this.outputBytes,
        );
      }
      trace?.open(parts.STREAM);
      yield* readField(bits, parts.MAGIC, MAGIC_BITS, trace);
      this.level = (yield* readField(bits, parts.LEVEL, 8, trace)) - DIGIT_ZERO;
      this.streamCrc = 0;
      return true;
    }

    const mayBeTrailing = this.streamIndex > 0 && fault.code !== 'truncated';
    if (!this.recovers && !mayBeTrailing) throw fault;
    if (!this.recovers) yield { kind: 'data-end', offset: startBit / 8 };
    const hasBlocks = (yield* skipToMarker(bits, false)) !== undefined;
    if (mayBeTrailing && !(hasBlocks && this.readsOn)) {
      yield* this.ignoreRest(startBit, hasBlocks);
      return false;
    }
    yield* this.reportLoss(`the start of stream ${this.streamIndex}`, fault, startBit, !hasBlocks);
    if (hasBlocks) trace?.open(parts.STREAM);
    return hasBlocks;
  }

  private *skipBlankBytes(): Coding {
    const { bits } = this;
    while ((bits.has(8) || (yield* bits.fill(8))) && isBlankByte(bits.peek(8))) bits.position += 8;
  }

  /** Looks at as much of a stream header as there is. */
  private findHeaderFault(): CodecError | undefined {
    const { window, position, loadedBits, bitOffset } = this.bits;
    const head = window.subarray(position >>> 3, Math.min(position + STREAM_HEADER_BITS, loadedBits) >>> 3);
    const magic = head.subarray(0, STREAM_MAGIC.length);
    if (magic.some((byte, index) => byte !== STREAM_MAGIC[index])) {
      const found = Array.from(magic, (byte) => hex(byte, 2)).join(' ');
      return new CodecError('corrupt', `A bzip2 stream starts with "BZh", not with ${found}`, bitOffset);
    }
    const digit = head.at(STREAM_MAGIC.length);
    if (digit === undefined || (digit > DIGIT_ZERO && digit <= DIGIT_ZERO + MAX_LEVEL)) return undefined;
    const reason = `The level is the byte ${hex(digit, 2)}, but must be a digit from 1 to ${MAX_LEVEL}`;
    return new CodecError('corrupt', reason, bitOffset + MAGIC_BITS);
  }

  private *ignoreRest(startBit: number, hasBlocks: boolean): Coding {
    const headerBit = Math.max(startBit, this.bits.bitOffset - STREAM_HEADER_BITS);
    const nextStream = hasBlocks ? Math.floor(headerBit / 8) : undefined;
    yield* this.bits.skipToEnd();
    const advice = ' They hold a block marker: turn on the recover option to read on from there.';
    const after = `the last bzip2 stream, from byte ${startBit / 8}.${hasBlocks ? advice : ''}`;
    yield* ignoreTrailingBytes(
      { start: startBit / 8, end: this.bits.bitOffset / 8, after, nextStream },
      this.trace,
    );
  }

  /** Returns false when the stream is over. */
  private *readBlockOrTrailer(): Coding<boolean> {
    const { bits, blocks } = this;
    const startBit = bits.bitOffset;
    if (this.recovers) bits.keptBit = startBit;
    blocks.header = undefined;
    let what = `the rest of stream ${this.streamIndex}`;
    try {
      yield* bits.need(MARKER_BITS, 'the marker of a block or of the end of the stream');
      const marker = bits.peek(MARKER_BITS);
      what = `${resemblesEndMarker(marker) ? 'the trailer' : `block ${this.blockIndex}`} of stream ${this.streamIndex}`;
      if (marker === END_MARKER) {
        yield* this.readTrailer();
        return false;
      }
      if (marker !== BLOCK_MARKER) throw this.unknownMarker(marker);
      yield* this.readBlock();
      return true;
    } catch (error) {
      if (!(error instanceof CodecError) || error.code === 'limit') throw error;
      if (!this.recovers) throw withRecoveryAdvice(error, what);
      return yield* this.skipDamage(what, error, startBit);
    }
  }

  private unknownMarker(marker: number): CodecError {
    const { bitOffset } = this.bits;
    if (!this.recovers) this.trace?.field(parts.UNKNOWN_MARKER, bitOffset, bitOffset + MARKER_BITS, marker);
    const [found, block, end] = [marker, BLOCK_MARKER, END_MARKER].map(parts.showMarker);
    const reason = `The marker is ${found}, but must be ${block} for a block or ${end} for the end of the stream`;
    return new CodecError('corrupt', reason, bitOffset);
  }

  private *readBlock(): Coding {
    const { bits, blocks, level, trace, verifiesCrcs } = this;
    const { inspection, findReadyBlock } = this.helpers;
    const startBit = bits.bitOffset;
    const ready = findReadyBlock && (yield* findReadyBlock(startBit));
    if (ready && ready.sortedBytes <= level * BLOCK_BYTES_PER_LEVEL) {
      yield* bits.seek(ready.endBit);
      this.count(ready);
      yield ready.output;
      return;
    }

    // A block that recovery skips is no block in the outline: it may have been read far into its neighbours.
    const outline = inspection && outlineBlock(inspection.file, startBit, level, verifiesCrcs);
    if (outline && !this.recovers) trace?.openBlock(outline);
    const block = yield* blocks.decode(level, verifiesCrcs);
    if (outline && this.recovers) trace?.openBlock(outline);
    trace?.closeBlock(block.outputBytes, block.endBit);
    this.count(block);
    yield* blocks.output(block);
  }

  private count({ crc, outputBytes }: BlockSummary): void {
    if (this.streamCrc !== undefined) this.streamCrc = combineCrc(this.streamCrc, crc);
    this.outputBytes += outputBytes;
  }

  private *readTrailer(): Coding {
    const { bits, trace, streamCrc } = this;
    yield* bits.need(MARKER_BITS + CRC_BITS, 'the stream CRC');
    yield* readField(bits, parts.END_MARKER, MARKER_BITS, trace);
    const crcBit = bits.bitOffset;
    const stored = yield* readField(bits, parts.STREAM_CRC, CRC_BITS, trace);
    const paddingBits = -bits.position & 7;
    trace?.field(BYTE_PADDING, bits.bitOffset, bits.bitOffset + paddingBits);
    bits.position += paddingBits;
    bits.keptBit = Infinity;
    if (!this.verifiesCrcs || streamCrc === undefined || stored === streamCrc) return;

    const reason = `The stream CRC is ${hex(stored)}, but its blocks give ${hex(streamCrc)}`;
    const error = new CodecError('checksum', reason, crcBit);
    if (!this.recovers) throw error;
    const meaning = `Every block of stream ${this.streamIndex} is intact, but whole blocks may be missing or out of order.`;
    yield notice('maybe-incomplete', `${meaning} ${error.message}.`);
  }

  /** Returns whether there is a marker to go on from. */
  private *skipDamage(what: string, cause: CodecError, startBit: number): Coding<boolean> {
    // A symbol map can spell a marker. It is passed over if the tables after it show that it is one.
    yield* this.bits.seek(
      Math.min(this.blocks.header?.symbolMapEndBit ?? startBit + 1, this.bits.loadedEndBit),
    );
    const hasMarker = (yield* skipToMarker(this.bits, true)) !== undefined;
    yield* this.reportLoss(what, cause, startBit, !hasMarker);
    return hasMarker;
  }

  private *reportLoss(what: string, cause: CodecError, startBit: number, reachesEndOfFile: boolean): Coding {
    const endBit = this.bits.bitOffset;
    this.firstFault ??= cause;
    this.streamCrc = undefined;
    // The header of another stream may have been among the skipped bits.
    this.level = MAX_LEVEL;
    this.trace?.field(parts.SKIPPED, startBit, endBit);
    const outputOffset = this.outputBytes;
    const message = describeLoss({ what, cause, startBit, endBit, reachesEndOfFile, outputOffset });
    yield notice('lost-data', message, { startBit, endBit, outputOffset });
  }
}
