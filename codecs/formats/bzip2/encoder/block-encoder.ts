import { MsbWriter } from '../../../bits/bit-writer.ts';
import { floorLog2 } from '../../../core/bytes.ts';
import type { Coding } from '../../../core/coding.ts';
import type { Input } from '../../../core/input.ts';
import { canonicalCodes } from '../../../entropy/canonical-codes.ts';
import { Output } from '../../../lz/output.ts';
import { MIN_TABLES } from '../constants.ts';
import { BLOCK_BYTES_PER_LEVEL, GROUP_SYMBOLS, MAX_TABLES } from '../kernels/layout.ts';
import { writeBlockHeader } from './block-header.ts';
import { codeLengthsFor } from './code-lengths.ts';
import { kernels } from './kernels/compiled/encoder.ts';
import * as layout from './kernels/layout.ts';
import type { EncodedBlock } from './stream-writer.ts';

const { BLOCK, INPUT, INPUT_BYTES, LONGEST_RUN_BYTES, OUTPUT, TABLE_SLOTS, COST_LANES } = layout;

/** How often groups choose their tables, and the tables are rebuilt for their groups. */
const REFINEMENTS = 3;
/** A third table pays for its description from twice this many symbols, and another at each doubling. */
const SYMBOLS_FOR_TWO_TABLES = 500;

/** Gathers one block at a time and encodes it. Where blocks end depends on the bytes alone, not on their chunks. */
export class BlockEncoder {
  private readonly kernel = kernels.acquire();
  private readonly blockLimit: number;
  private blockEnd = BLOCK;
  private crc = 0;

  constructor(level: number) {
    this.blockLimit = BLOCK + level * BLOCK_BYTES_PER_LEVEL;
    this.kernel.reserve(layout.MEMORY_END);
  }

  release(): void {
    kernels.release(this.kernel);
  }

  /** Takes input until the block is full, or the input ends or is flushed. Returns false if there was none. */
  *gather(input: Input, { needsCrc } = { needsCrc: true }): Coding<boolean> {
    const { bytes, exports } = this.kernel;
    this.blockEnd = BLOCK;
    this.crc = 0;
    for (;;) {
      yield* input.fillOrFlush(INPUT_BYTES);
      const pieceBytes = input.peekInto(bytes, INPUT, INPUT_BYTES);
      if (pieceBytes === 0) break;
      const end = INPUT + pieceBytes;
      // A run that starts near the end of a full piece may go on in the next.
      const stop = pieceBytes < INPUT_BYTES ? end : end - LONGEST_RUN_BYTES;
      const reached = exports.collapseRuns(INPUT, stop, end, this.blockEnd, this.blockLimit);
      this.blockEnd = exports.collapsedEnd();
      if (needsCrc) this.crc = exports.crc32Msb(this.crc, INPUT, reached) >>> 0;
      input.skip(reached - INPUT);
      if (reached < stop) break;
    }
    return this.blockEnd > BLOCK;
  }

  /** Encodes what was gathered. The bytes are borrowed. */
  encode(): EncodedBlock {
    const { bytes, exports } = this.kernel;
    const length = this.blockEnd - BLOCK;
    const origin = exports.sortBlock(length);
    const usedBytes: number[] = [];
    new Uint32Array(bytes.buffer, layout.BYTE_COUNTS, 256).forEach((count, byte) => {
      if (count > 0) usedBytes.push(byte);
    });
    bytes.set(usedBytes, layout.MOVE_TO_FRONT_LIST);
    const alphabetSize = usedBytes.length + 2;
    const symbolCount = exports.makeSymbols(length, alphabetSize - 1);
    const groupCount = Math.ceil(symbolCount / GROUP_SYMBOLS);
    const tables = this.fitTables(groupCount, tableCountFor(symbolCount), alphabetSize);

    const header = new Output();
    const writer = new MsbWriter(header);
    const selectors = bytes.subarray(layout.SELECTORS, layout.SELECTORS + groupCount);
    writeBlockHeader(writer, { origin, usedBytes, selectors, tables });
    bytes.set(header.view(), OUTPUT);
    this.loadCodes(tables);
    const bitCount = exports.writeGroups(groupCount, OUTPUT, writer.bitCount);
    return { bytes: bytes.subarray(OUTPUT, OUTPUT + Math.ceil(bitCount / 8)), bitCount, crc: this.crc };
  }

  /** Leaves each group's table in SELECTORS, and returns the code lengths of the tables. */
  private fitTables(groupCount: number, tableCount: number, alphabetSize: number): Uint8Array[] {
    const { bytes, exports } = this.kernel;
    const counts = Array.from(
      { length: tableCount },
      (_, table) =>
        new Uint32Array(bytes.buffer, layout.SYMBOL_COUNTS + 4 * table * TABLE_SLOTS, alphabetSize),
    );
    const costs = new Uint16Array(bytes.buffer, layout.COSTS, COST_LANES * TABLE_SLOTS).fill(0);
    exports.seedTables(groupCount, tableCount);
    for (let round = 0; round < REFINEMENTS; round++) {
      counts.map(codeLengthsFor).forEach((lengths, table) => {
        for (let symbol = 0; symbol < alphabetSize; symbol++)
          costs[symbol * COST_LANES + table] = lengths[symbol];
      });
      exports.chooseTables(groupCount, tableCount);
    }
    return counts.map(codeLengthsFor);
  }

  private loadCodes(tables: Uint8Array[]): void {
    const entries = new Uint32Array(this.kernel.bytes.buffer, layout.CODES, MAX_TABLES * TABLE_SLOTS).fill(0);
    tables.forEach((lengths, table) => {
      canonicalCodes(lengths).forEach((code, symbol) => {
        entries[table * TABLE_SLOTS + symbol] = (code << 8) | lengths[symbol];
      });
    });
  }
}

function tableCountFor(symbolCount: number): number {
  return Math.min(MAX_TABLES, MIN_TABLES + floorLog2(Math.max(1, symbolCount / SYMBOLS_FOR_TWO_TABLES)));
}
