/** Decodes blocks into a sliding window, so that memory follows the block being read and not the whole output. */
import type { Coding } from '../../core/coding.ts';
import { CodecError, count } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { KiB } from '../../core/limits.ts';
import { tolerate, type NoticeStep } from '../../core/notices.ts';
import { MAX_RAW_CONTENT_BYTES } from './constants.ts';
import { kernels } from './kernels/compiled/decoder.ts';
import * as layout from './kernels/layout.ts';

const { DECODER_OUTPUT, HISTORY_BYTES, SLACK_BYTES } = layout;

/** Output is handed on in pieces of this size where that costs no extra copy, as they stay in the processor's cache. */
export const CACHED_PIECE_BYTES = 256 * KiB;

export interface BlockRules {
  /** The most that the block may decode to. */
  maxContentBytes: number;
  /** Completes "The block decodes to more than the N bytes …". */
  limitSource: string;
  /** The error for a block that ends too soon, if the cause is known to be the end of the input. */
  cutError?: CodecError;
  /** The code for a block that ends too soon otherwise. */
  cutCode: 'truncated' | 'corrupt';
  /** Set where a dictionary could explain a match that reaches too far back: what to tell the user. */
  dictionaryAdvice?: string;
  /** The block is likely to be all of the output. */
  announcesSize?: boolean;
}

export interface SequenceListener {
  /** The last sequence of a block has a `matchLength` of 0. */
  sequence(literalLength: number, matchLength: number, offset: number): void;
  /** Instead of `sequence`, for one whose offset is refused. */
  badOffset(literalLength: number): void;
}

export class BlockDecoder {
  readonly kernel = kernels.acquire();
  /** Whether output is added to the content checksum. */
  hashesContent = false;
  /** The output that is gathered before it is handed on. Set it before `restart`. */
  pieceBytes = CACHED_PIECE_BYTES;
  /** The output of the latest `decode`, also if it failed. */
  madeBytes = 0;
  private historyStart = DECODER_OUTPUT;
  private output = DECODER_OUTPUT;
  private sourceStart = 0;
  private sourceBytes = 0;
  private sourceFileOffset = 0;
  private hasToleratedEnd = false;

  constructor() {
    this.kernel.reserve(DECODER_OUTPUT);
  }

  release(): void {
    kernels.release(this.kernel);
  }

  /** Forgets earlier blocks, leaving only the dictionary to refer to. */
  restart(dictionary?: Uint8Array): void {
    this.historyStart = this.output = DECODER_OUTPUT;
    if (!dictionary) return;
    const history = dictionary.subarray(-HISTORY_BYTES);
    this.historyStart -= history.length;
    this.kernel.bytes.set(history, this.historyStart);
  }

  /** Takes the next block's data from the input, where it must be available. */
  load(input: Input, byteCount: number): void {
    this.sourceFileOffset = input.offset;
    this.sourceBytes = byteCount;
    this.reserveSource();
    input.takeInto(this.kernel.bytes, this.sourceStart, byteCount);
  }

  hashOfLoaded(): number {
    return this.kernel.exports.xxh32(layout.SCRATCH_HASH_STATE, this.sourceStart, this.sourceBytes) >>> 0;
  }

  /** The loaded data as the content of a stored block, which later blocks may refer to. */
  keepStored(): Uint8Array {
    const end = this.sourceStart + this.sourceBytes;
    const keptBytes = Math.min(this.sourceBytes, HISTORY_BYTES);
    if (keptBytes > this.room) this.slide();
    this.kernel.bytes.copyWithin(this.output, end - keptBytes, end);
    this.output += keptBytes;
    return this.publish(this.sourceStart, end);
  }

  /** Decodes the loaded data and returns the size of its content. What precedes a fault is yielded first. */
  *decode(rules: BlockRules): Coding<number> {
    const { exports } = this.kernel;
    let madeBytes = (this.madeBytes = 0);
    let readBytes = 0;
    if (this.room < this.pieceBytes / 2) this.slide();
    for (;;) {
      const start = this.output;
      const status = exports.decodeSequences(
        this.sourceStart + readBytes,
        this.sourceStart + this.sourceBytes,
        start,
        start + Math.min(this.room, rules.maxContentBytes - madeBytes),
        this.historyStart,
      );
      this.output = exports.outputStop() >>> 0;
      readBytes = (exports.sourceStop() >>> 0) - this.sourceStart;
      this.madeBytes = madeBytes += this.output - start;
      if (rules.announcesSize && status === layout.BLOCK_DONE)
        yield { kind: 'expect-output', byteCount: madeBytes };
      if (this.output > start) yield this.publish(start, this.output);
      if (status === layout.BLOCK_DONE) {
        if (!this.hasToleratedEnd && !rules.cutError && this.endsTooSoon(madeBytes)) yield this.tolerateEnd();
        return madeBytes;
      }
      if (!this.makeRoomAfter(status, rules.maxContentBytes - madeBytes)) {
        throw this.fault(status, exports.stopValue(), readBytes, madeBytes, rules);
      }
    }
  }

  /** Decodes the loaded data with the traced kernel, up to any fault, for its sequences instead of its output. */
  listen(maxContentBytes: number, listener: SequenceListener): void {
    const { exports } = this.kernel;
    for (let madeBytes = 0, readBytes = 0; ;) {
      // A piece has at most one sequence for each four bytes, and a last one without a match.
      const records = Math.ceil((this.sourceStart + this.sourceBytes + SLACK_BYTES) / 4) * 4;
      this.kernel.reserve(
        records + (Math.min(this.pieceBytes, this.sourceBytes * 2) / 4 + 2) * layout.TRACE_RECORD_BYTES,
      );
      const start = this.output;
      const source = this.sourceStart;
      const outputEnd = start + Math.min(this.room, maxContentBytes - madeBytes);
      const status = exports.traceSequences(
        source + readBytes,
        source + this.sourceBytes,
        start,
        outputEnd,
        this.historyStart,
        records,
      );
      this.output = exports.outputStop() >>> 0;
      readBytes = (exports.sourceStop() >>> 0) - source;
      madeBytes += this.output - start;

      const fields = new Uint32Array(
        this.kernel.bytes.buffer,
        records,
        ((exports.traceStop() >>> 0) - records) / 4,
      );
      let unrecordedBytes = this.output - start;
      for (let index = 0; index < fields.length; index += layout.TRACE_RECORD_BYTES / 4) {
        listener.sequence(fields[index + 1], fields[index + 2], fields[index + 3]);
        unrecordedBytes -= fields[index + 1] + fields[index + 2];
      }
      if (status === layout.BAD_OFFSET) listener.badOffset(unrecordedBytes);
      if (!this.makeRoomAfter(status, maxContentBytes - madeBytes)) return;
    }
  }

  /** How far back a match at the start of the next block can reach. */
  get historyBytes(): number {
    return Math.min(this.output - this.historyStart, HISTORY_BYTES);
  }

  /** "End of block conditions", which let other decoders copy without checking. */
  private endsTooSoon(madeBytes: number): boolean {
    const { exports } = this.kernel;
    const literalCount = exports.stopValue();
    if (literalCount >= layout.LAST_MATCH_MARGIN_BYTES - layout.MIN_MATCH_BYTES || literalCount === madeBytes)
      return false;
    return (
      literalCount < layout.LAST_LITERAL_BYTES ||
      literalCount + (exports.lastMatchLength() >>> 0) < layout.LAST_MATCH_MARGIN_BYTES
    );
  }

  private tolerateEnd(): NoticeStep {
    this.hasToleratedEnd = true;
    const lastToken = this.sourceFileOffset + this.sourceBytes - this.kernel.exports.stopValue() - 1;
    return tolerate(
      `A match lies too near the end of its block. The LZ4 block format requires ${layout.LAST_LITERAL_BYTES} literals after the last match, and that it starts ${layout.LAST_MATCH_MARGIN_BYTES} bytes or more before the end. liblz4 and the lz4 tool may refuse the file.`,
      lastToken * 8 + 4,
    );
  }

  /** If the kernel stopped only because this piece is full, prepares the next and returns true. */
  private makeRoomAfter(status: number, allowedBytes: number): boolean {
    const sequenceBytes = this.kernel.exports.stopValue();
    if (status !== layout.OUTPUT_FULL || sequenceBytes > Math.min(allowedBytes, MAX_RAW_CONTENT_BYTES))
      return false;
    this.slide();
    if (sequenceBytes > this.pieceBytes) this.widen(sequenceBytes);
    return true;
  }

  private get room(): number {
    return DECODER_OUTPUT + this.pieceBytes - this.output;
  }

  private reserveSource(): void {
    this.sourceStart = DECODER_OUTPUT + this.pieceBytes + SLACK_BYTES;
    this.kernel.reserve(this.sourceStart + this.sourceBytes + SLACK_BYTES);
  }

  /** Makes room for one long sequence. Doubling keeps the moves of the source few. */
  private widen(sequenceBytes: number): void {
    const oldStart = this.sourceStart;
    this.pieceBytes = Math.max(sequenceBytes, Math.min(2 * this.pieceBytes, MAX_RAW_CONTENT_BYTES));
    this.reserveSource();
    this.kernel.bytes.copyWithin(this.sourceStart, oldStart, oldStart + this.sourceBytes);
  }

  private slide(): void {
    const keptBytes = this.historyBytes;
    this.historyStart = DECODER_OUTPUT - keptBytes;
    this.kernel.bytes.copyWithin(this.historyStart, this.output - keptBytes, this.output);
    this.output = DECODER_OUTPUT;
  }

  private publish(start: number, end: number): Uint8Array {
    if (this.hashesContent) this.kernel.exports.xxh32Update(layout.CONTENT_HASH_STATE, start, end - start);
    return this.kernel.bytes.subarray(start, end);
  }

  private fault(
    status: number,
    value: number,
    readBytes: number,
    madeBytes: number,
    rules: BlockRules,
  ): CodecError {
    const bitOffset = (this.sourceFileOffset + readBytes) * 8;
    if (status === layout.BAD_OFFSET)
      return badOffset(value, this.output - this.historyStart, rules, bitOffset);
    if (status !== layout.OUTPUT_FULL) {
      const reason = `The block ends ${describeCut(status, value, this.sourceBytes - readBytes)}`;
      return rules.cutError ?? new CodecError(rules.cutCode, reason, bitOffset);
    }
    if (madeBytes + value > rules.maxContentBytes) {
      const reason = `The block decodes to ${madeBytes + value} bytes or more, over the ${rules.maxContentBytes} ${rules.limitSource}`;
      return new CodecError('corrupt', reason, bitOffset);
    }
    return new CodecError(
      'limit',
      `One sequence makes ${value} bytes, over the ${MAX_RAW_CONTENT_BYTES} supported`,
      bitOffset,
    );
  }
}

function badOffset(offset: number, historyBytes: number, rules: BlockRules, bitOffset: number): CodecError {
  if (offset === 0)
    return new CodecError('corrupt', 'A match offset is 0, but must be at least 1', bitOffset);
  const reason = `A match offset is ${offset}, but it can reach back only ${count(historyBytes, 'byte')}`;
  return rules.dictionaryAdvice
    ? new CodecError('dictionary', `${reason}. ${rules.dictionaryAdvice}`, bitOffset)
    : new CodecError('corrupt', reason, bitOffset);
}

function describeCut(status: number, literalLength: number, bytesLeft: number): string {
  if (status === layout.CUT_IN_LITERALS)
    return `after ${bytesLeft} of a sequence's ${count(literalLength, 'literal')}`;
  if (status === layout.CUT_IN_OFFSET) return 'inside a match offset';
  if (status === layout.CUT_IN_LENGTH) return 'inside the extra bytes of a length';
  return 'without its last sequence, which must hold only literals';
}

export function adviseOnDictionary(dictionary: Uint8Array | undefined, dictionaryId?: number): string {
  if (dictionaryId !== undefined) {
    return `The frame needs the dictionary with ID ${dictionaryId}${dictionary ? ', which may not be the one given' : ''}`;
  }
  return `Either the data is damaged, or it needs ${dictionary ? 'another' : 'a'} dictionary`;
}
