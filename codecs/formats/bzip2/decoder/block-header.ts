/** Reads a block from its marker to its last Huffman table. */
import type { Coding } from '../../../core/coding.ts';
import { CodecError, hex } from '../../../core/errors.ts';
import type { BlockTrace, FieldTrace, FieldType } from '../../../structure/trace.ts';
import {
  CRC_BITS,
  FIRST_LENGTH_BITS,
  MAP_WIDTH,
  MARKER_BITS,
  MIN_TABLES,
  ORIGIN_BITS,
  SELECTOR_COUNT_BITS,
  TABLE_COUNT_BITS,
} from '../constants.ts';
import { MAX_CODE_BITS, MAX_TABLES } from '../kernels/layout.ts';
import * as parts from '../parts.ts';
import type { BitInput } from './bit-input.ts';
import { huffmanView, selectorsView, symbolMapView } from './table-views.ts';

export interface CodeTable {
  lengths: Uint8Array;
  /** Its handle in the trace, if there is one. */
  handle: number;
}

export interface BlockHeader {
  crc: number;
  crcBit: number;
  isRandomised: boolean;
  origin: number;
  originBit: number;
  usedBytes: number[];
  symbolMapEndBit: number;
  selectors: Uint8Array;
  tables: CodeTable[];
  /** The last symbol of the alphabet. */
  endSymbol: number;
  endBit: number;
}

export function* readField(
  bits: BitInput,
  type: FieldType,
  bitCount: number,
  trace?: FieldTrace,
): Coding<number> {
  if (!bits.has(bitCount))
    yield* bits.need(bitCount, `the ${type.label[0].toLowerCase()}${type.label.slice(1)} field`);
  const value = bits.take(bitCount);
  trace?.field(type, bits.bitOffset - bitCount, bits.bitOffset, value);
  return value;
}

/** The caller has seen the marker. `selectorRoom` is where the selectors are put. */
export function* readBlockHeader(
  bits: BitInput,
  selectorRoom: Uint8Array,
  trace?: BlockTrace,
): Coding<BlockHeader> {
  yield* readField(bits, parts.BLOCK_MARKER, MARKER_BITS, trace);
  const crcBit = bits.bitOffset;
  const crc = yield* readField(bits, parts.BLOCK_CRC, CRC_BITS, trace);
  const isRandomised = (yield* readField(bits, parts.RANDOMISED, 1, trace)) === 1;
  const originBit = bits.bitOffset;
  const origin = yield* readField(bits, parts.ORIGIN, ORIGIN_BITS, trace);
  const usedBytes = yield* readSymbolMap(bits, trace);
  const symbolMapEndBit = bits.bitOffset;

  const tableCount = yield* readField(bits, parts.TABLE_COUNT, TABLE_COUNT_BITS, trace);
  if (tableCount < MIN_TABLES || tableCount > MAX_TABLES) {
    const reason = `The table count is ${tableCount}, but must be from ${MIN_TABLES} to ${MAX_TABLES}`;
    throw new CodecError('corrupt', reason, symbolMapEndBit);
  }
  const selectorCount = yield* readField(bits, parts.SELECTOR_COUNT, SELECTOR_COUNT_BITS, trace);
  if (selectorCount === 0) {
    const reason = 'The selector count is 0, but must be at least 1';
    throw new CodecError('corrupt', reason, bits.bitOffset - SELECTOR_COUNT_BITS);
  }
  const selectors = selectorRoom.subarray(0, selectorCount);
  yield* readSelectors(bits, selectors, tableCount, trace);

  const endSymbol = usedBytes.length + 1;
  const tables: CodeTable[] = [];
  while (tables.length < tableCount) tables.push(yield* readCodeTable(bits, tables.length, endSymbol, trace));
  const endBit = bits.bitOffset;
  return {
    crc,
    crcBit,
    isRandomised,
    origin,
    originBit,
    usedBytes,
    symbolMapEndBit,
    selectors,
    tables,
    endSymbol,
    endBit,
  };
}

function setBitsOf(map: number): number[] {
  return Array.from({ length: MAP_WIDTH }, (_, index) => index).filter((index) => map & (0x8000 >> index));
}

function* readSymbolMap(bits: BitInput, trace?: BlockTrace): Coding<number[]> {
  const startBit = bits.bitOffset;
  const usedBytes: number[] = [];
  trace?.open(parts.SYMBOL_MAP);
  trace?.table(symbolMapView(usedBytes, startBit));
  for (const range of setBitsOf(yield* readField(bits, parts.USED_RANGES, MAP_WIDTH, trace))) {
    const first = range * MAP_WIDTH;
    const map = yield* readField(bits, parts.USED_BYTES, MAP_WIDTH);
    for (const index of setBitsOf(map)) usedBytes.push(first + index);
    trace?.field(
      parts.USED_BYTES,
      bits.bitOffset - MAP_WIDTH,
      bits.bitOffset,
      `${hex(first, 2)} to ${hex(first + MAP_WIDTH - 1, 2)}: ${map.toString(2).padStart(MAP_WIDTH, '0')}`,
    );
  }
  trace?.close({ value: `${usedBytes.length} of 256 byte values` });
  if (usedBytes.length === 0) {
    throw new CodecError('corrupt', 'The symbol map has no byte values, but must have at least 1', startBit);
  }
  return usedBytes;
}

function* readSelectors(
  bits: BitInput,
  selectors: Uint8Array,
  tableCount: number,
  trace?: BlockTrace,
): Coding {
  const recent = Uint8Array.from({ length: tableCount }, (_, table) => table);
  const shown: number[] = [];
  trace?.open(parts.SELECTORS);
  const handle = trace?.table(selectorsView(shown, bits.bitOffset)) ?? 0;
  for (let group = 0; group < selectors.length; group++) {
    if (!bits.has(MAX_TABLES)) yield* bits.need(MAX_TABLES, 'the selectors');
    const startBit = bits.bitOffset;
    const place = Math.clz32(~(bits.peek(MAX_TABLES) << (32 - MAX_TABLES)));
    if (place >= tableCount) {
      trace?.field(parts.SELECTOR, startBit, startBit + tableCount, 'out of range');
      const reason = `Selector ${group} asks for place ${tableCount} or later in a list of only ${tableCount} tables`;
      throw new CodecError('corrupt', reason, startBit);
    }
    bits.position += place + 1;
    const table = recent[place];
    for (let later = place; later > 0; later--) recent[later] = recent[later - 1];
    selectors[group] = recent[0] = table;
    if (!trace) continue;
    shown.push(table);
    trace.field(parts.SELECTOR, startBit, bits.bitOffset, table, handle + group);
  }
  trace?.close();
}

function* readCodeTable(
  bits: BitInput,
  index: number,
  endSymbol: number,
  trace?: BlockTrace,
): Coding<CodeTable> {
  const definedAtBit = bits.bitOffset;
  const lengths = new Uint8Array(endSymbol + 1);
  trace?.open(parts.HUFFMAN_TABLE, { label: `Huffman table ${index}` });
  let length = yield* readField(bits, parts.FIRST_LENGTH, FIRST_LENGTH_BITS, trace);
  for (let symbol = 0; symbol <= endSymbol; symbol++) {
    const startBit = bits.bitOffset;
    while (isCodeLength(length)) {
      if (!bits.has(2)) yield* bits.need(2, `Huffman table ${index}`);
      if (bits.take(1) === 0) break;
      length += 1 - 2 * bits.take(1);
    }
    // It has no link to the table, where a link counts as a use of the code.
    trace?.field(
      parts.CODE_LENGTH,
      startBit,
      bits.bitOffset,
      `${parts.symbolName(symbol, endSymbol)}: ${length}`,
    );
    if (!isCodeLength(length)) {
      const reason = `The code length of symbol ${symbol} in table ${index} reaches ${length}, but must stay from 1 to ${MAX_CODE_BITS}`;
      throw new CodecError('corrupt', reason, bits.bitOffset - 1);
    }
    lengths[symbol] = length;
  }
  trace?.close();
  return { lengths, handle: trace?.table(huffmanView(index, lengths, definedAtBit)) ?? 0 };
}

function isCodeLength(length: number): boolean {
  return length >= 1 && length <= MAX_CODE_BITS;
}
