import type { Coding } from '../../../core/coding.ts';
import { CodecError, count, hex } from '../../../core/errors.ts';
import type { Input } from '../../../core/input.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import { BLOCK_BYTES_PER_LEVEL, GROUP_SYMBOLS, MAX_CODE_BITS } from '../kernels/layout.ts';
import { UNKNOWN_CODE } from '../parts.ts';
import { BitInput } from './bit-input.ts';
import { readBlockHeader, type BlockHeader } from './block-header.ts';
import { loadHuffmanTable } from './huffman-table.ts';
import { kernels } from './kernels/compiled/decoder.ts';
import * as layout from './kernels/layout.ts';
import { undoRandomising } from './randomised.ts';
import { bitOfSymbol, describeSymbols } from './symbols.ts';

const { OUTPUT, UNSORTED } = layout;

export interface BlockSummary {
  crc: number;
  /** What the level limits: its length with runs collapsed. */
  sortedBytes: number;
  outputBytes: number;
  endBit: number;
}

/** What a block is at each stage, as views of the kernel's memory. */
export interface BlockStages {
  header: BlockHeader;
  symbols: Uint16Array;
  lastColumn: Uint8Array;
  links: Uint32Array;
  unsorted: Uint8Array;
}

/** Decodes one block at a time from `bits`. A block gives no output until all of it has passed its checks. */
export class BlockDecoder {
  readonly bits: BitInput;
  /** The latest block's header, if it could be read. */
  header: BlockHeader | undefined;
  private readonly kernel = kernels.acquire();
  private symbolCount = 0;

  constructor(input: Input) {
    this.kernel.reserve(layout.MEMORY_END);
    this.bits = new BitInput(input, this.kernel.bytes.subarray(layout.WINDOW, layout.SYMBOLS));
  }

  release(): void {
    kernels.release(this.kernel);
  }

  *decode(level: number, verifiesCrc: boolean, trace?: BlockTrace): Coding<BlockSummary> {
    const { header, unsorted } = yield* this.decodeStages(level, trace);
    const { exports } = this.kernel;
    const sortedBytes = unsorted.length;
    const end = UNSORTED + sortedBytes;
    const endBit = this.bits.bitOffset;

    let crc = 0;
    let outputBytes = 0;
    for (let source = UNSORTED; source < end;) {
      source = exports.expandRuns(source, end);
      if (source > end) {
        throw new CodecError(
          'corrupt',
          'The block ends with four equal bytes, which a count must follow',
          endBit - 1,
        );
      }
      if (verifiesCrc) crc = exports.crc32Msb(crc, OUTPUT, exports.expandedEnd()) >>> 0;
      outputBytes += exports.expandedEnd() - OUTPUT;
    }
    if (verifiesCrc && crc !== header.crc) {
      const reason = `The block CRC is ${hex(header.crc)}, but the block's bytes give ${hex(crc)}`;
      throw new CodecError('checksum', reason, header.crcBit);
    }
    return { crc: header.crc, sortedBytes, outputBytes, endBit };
  }

  /** The bytes of the block just decoded, in borrowed pieces. One that did not fit in a single piece is expanded again. */
  *output({ outputBytes, sortedBytes }: BlockSummary): Generator<Uint8Array, void> {
    const { bytes, exports } = this.kernel;
    if (outputBytes <= layout.OUTPUT_BYTES) {
      yield bytes.subarray(OUTPUT, OUTPUT + outputBytes);
      return;
    }
    for (let source = UNSORTED, end = UNSORTED + sortedBytes; source < end;) {
      source = exports.expandRuns(source, end);
      yield bytes.subarray(OUTPUT, exports.expandedEnd());
    }
  }

  /** Decodes a block as far as its collapsed runs. */
  *decodeStages(level: number, trace?: BlockTrace): Coding<BlockStages> {
    const { header, sortedBytes } = yield* this.parse(level, trace);
    const { bytes, exports } = this.kernel;
    exports.unsort(sortedBytes, header.origin);
    const unsorted = bytes.subarray(UNSORTED, UNSORTED + sortedBytes);
    if (header.isRandomised) undoRandomising(unsorted);
    return {
      header,
      symbols: this.symbols(),
      lastColumn: bytes.subarray(layout.LAST_COLUMN, layout.LAST_COLUMN + sortedBytes),
      links: new Uint32Array(bytes.buffer, layout.LINKS, sortedBytes),
      unsorted,
    };
  }

  private symbols(): Uint16Array {
    return new Uint16Array(this.kernel.bytes.buffer, layout.SYMBOLS, this.symbolCount);
  }

  /** Reads all of a block's bits, and leaves its last column in the kernel. */
  private *parse(level: number, trace?: BlockTrace): Coding<{ header: BlockHeader; sortedBytes: number }> {
    const { bits } = this;
    const { bytes, exports } = this.kernel;
    this.header = undefined;
    const header = yield* readBlockHeader(bits, bytes.subarray(layout.SELECTORS, layout.WINDOW), trace);
    this.header = header;
    const mostBytes = level * BLOCK_BYTES_PER_LEVEL;
    const status = yield* this.readSymbols(header, mostBytes);
    if (trace) describeSymbols(trace, header, this.symbols());

    bytes.set(header.usedBytes, layout.MOVE_TO_FRONT_LIST);
    const hasEnded = status === layout.BLOCK_ENDED;
    const length = exports.makeLastColumn(this.symbolCount - (hasEnded ? 1 : 0), mostBytes);
    if (length < 0) {
      const reason = `Symbol ${~length} takes the block past the ${mostBytes} bytes that level ${level} allows`;
      throw new CodecError('corrupt', reason, bitOfSymbol(header, this.symbols(), ~length));
    }
    if (!hasEnded) throw this.symbolsFault(status, header, trace);
    if (header.origin >= length) {
      const reason = `The origin pointer is ${header.origin}, but the block has only ${count(length, 'row')}`;
      throw new CodecError('corrupt', reason, header.originBit);
    }
    return { header, sortedBytes: length };
  }

  /** Returns the kernel's last status. */
  private *readSymbols(header: BlockHeader, mostBytes: number): Coding<number> {
    const { bits } = this;
    const { bytes, exports } = this.kernel;
    header.tables.forEach(({ lengths }, index) => loadHuffmanTable(bytes.buffer, index, lengths));
    // Every symbol but the last makes a byte or more, so a block that runs out of these groups is too long.
    const groupLimit = Math.min(header.selectors.length, mostBytes / GROUP_SYMBOLS + 1);
    this.symbolCount = 0;
    for (;;) {
      const group = this.symbolCount / GROUP_SYMBOLS;
      const status = exports.readSymbols(group, groupLimit, bits.position, bits.loadedBits, header.endSymbol);
      this.symbolCount = exports.symbolsRead();
      bits.position = exports.bitReached();
      if (status !== layout.NEEDS_INPUT || !(yield* bits.refill())) return status;
    }
  }

  private symbolsFault(status: number, { selectors }: BlockHeader, trace?: BlockTrace): CodecError {
    if (status === layout.NEEDS_INPUT) return this.bits.truncated("a block's symbols");
    const { bitOffset } = this.bits;
    if (status === layout.OUT_OF_GROUPS) {
      const reason = `The block has not ended after the ${this.symbolCount} symbols that it has selectors for`;
      return new CodecError('corrupt', reason, bitOffset - 1);
    }
    trace?.field(UNKNOWN_CODE, bitOffset, bitOffset + MAX_CODE_BITS);
    const table = selectors[Math.floor(this.symbolCount / GROUP_SYMBOLS)];
    return new CodecError(
      'corrupt',
      `Symbol ${this.symbolCount} has a code that Huffman table ${table} lacks`,
      bitOffset,
    );
  }
}
