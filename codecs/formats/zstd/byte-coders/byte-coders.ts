/** The zstd encoder's Huffman and FSE coders, applied to plain bytes, with their tables laid open. */
import { floorLog2 } from '../../../core/bytes.ts';
import { MiB } from '../../../core/limits.ts';
import { badOption } from '../../../core/options.ts';
import {
  FSE_SHARES,
  FSE_STATES,
  MAX_FSE_ACCURACY_LOG,
  MAX_SYMBOLS,
} from '../../../entropy/kernels/layout.ts';
import type { FseState } from '../../../structure/tables.ts';
import { MAX_HUFFMAN_BITS } from '../constants.ts';
import { kernels } from './kernels/compiled/byte-coders.ts';
import { DESCRIPTION, INPUT, TABLE, VISITS } from './kernels/layout.ts';

/** The Huffman builder needs counts that add up to less than 2^23 - 1. */
export const MOST_CODED_BYTES = 4 * MiB;
export const SMALLEST_TABLE_LOG = 5;
export const STREAM_SLACK_BYTES = 16;

export interface CodedBytes {
  /** To be read backwards from its highest set bit, as RFC 8878 §4.1 has it. */
  stream: Uint8Array;
  /** Without that marker and the padding. */
  streamBits: number;
  /** The table as zstd stores it; undefined if zstd has no form for it. */
  descriptionBytes: number | undefined;
}

export interface HuffmanCoded extends CodedBytes {
  /** By byte value, as binary digits in reading order; empty for a value that does not occur. */
  codes: string[];
}

export interface FseCoded extends CodedBytes {
  /** By byte value, up to the largest that occurs; -1 is a probability of less than one state. */
  normalisedCounts: number[];
  states: (FseState & { visitCount: number })[];
}

export function countByteValues(data: Uint8Array): number[] {
  const counts = new Uint32Array(MAX_SYMBOLS);
  for (let index = 0; index < data.length; index++) counts[data[index]]++;
  return Array.from(counts);
}

/** The table sizes, as powers of two, that have room for every value. There are none for fewer than two values. */
export function tableLogsFor(counts: readonly number[]): number[] {
  const distinctCount = counts.filter((count) => count > 0).length;
  const logs = Array.from({ length: MAX_FSE_ACCURACY_LOG + 1 }, (_, log) => log);
  return logs.filter((log) => distinctCount > 1 && log >= SMALLEST_TABLE_LOG && 2 ** log >= distinctCount);
}

/** Codes both ways with tables of 2^`tableLog` entries. Huffman codes stay within zstd's limit of 11 bits. */
export function codeBytes(data: Uint8Array, tableLog: number): { huffman: HuffmanCoded; fse: FseCoded } {
  if (data.length > MOST_CODED_BYTES)
    throw badOption('input size', data.length, `at most ${MOST_CODED_BYTES}`);
  const counts = countByteValues(data);
  if (!tableLogsFor(counts).includes(tableLog)) {
    const allowed = `${SMALLEST_TABLE_LOG} to ${MAX_FSE_ACCURACY_LOG}, with an entry for each of at least two byte values`;
    throw badOption('table log', tableLog, allowed);
  }
  const kernel = kernels.acquire();
  try {
    const end = INPUT + data.length;
    kernel.reserve(end + Math.ceil((data.length * tableLog) / 8) + STREAM_SLACK_BYTES);
    const { bytes, exports } = kernel;
    const view = new DataView(bytes.buffer);
    bytes.set(data, INPUT);
    const collect = (descriptionEnd: number, streamEnd: number): CodedBytes => ({
      stream: bytes.slice(end, streamEnd),
      streamBits: 8 * (streamEnd - 1 - end) + floorLog2(bytes[streamEnd - 1]),
      descriptionBytes: descriptionEnd === 0 ? undefined : descriptionEnd - DESCRIPTION,
    });
    const maxBits = Math.min(tableLog, MAX_HUFFMAN_BITS);
    const huffman = {
      ...collect(exports.buildHuffman(end, maxBits), exports.writeHuffman(end)),
      codes: readCodes(view),
    };
    const coded = collect(exports.buildFse(end, tableLog), exports.writeFse(end, 2 ** tableLog));
    let symbolCount = MAX_SYMBOLS;
    while (counts[symbolCount - 1] === 0) symbolCount--;
    return { huffman, fse: { ...coded, ...readFseTable(view, symbolCount, tableLog) } };
  } finally {
    kernels.release(kernel);
  }
}

function readCodes(view: DataView): string[] {
  return Array.from({ length: MAX_SYMBOLS }, (_, symbol) => {
    const entry = TABLE + 8 * symbol;
    return view
      .getUint32(entry + 4, true)
      .toString(2)
      .padStart(32, '0')
      .slice(0, view.getUint8(entry));
  });
}

/** The encoder lists each symbol's n states in order. A decoder ranks them from n to 2n - 1, RFC 8878 §4.1.1. */
export function readFseTable(
  view: DataView,
  symbolCount: number,
  accuracyLog: number,
): Omit<FseCoded, keyof CodedBytes> {
  const stateCount = 2 ** accuracyLog;
  const normalisedCounts = Array.from({ length: symbolCount }, (_, symbol) =>
    view.getInt16(TABLE + FSE_SHARES + 2 * symbol, true),
  );
  const states: FseCoded['states'] = new Array(stateCount);
  let slot = 0;
  normalisedCounts.forEach((share, symbol) => {
    for (let rank = Math.abs(share); rank < 2 * Math.abs(share); rank++) {
      const state = view.getUint16(TABLE + FSE_STATES + 2 * slot++, true) - stateCount;
      const bitCount = accuracyLog - floorLog2(rank);
      const visitCount = view.getUint32(VISITS + 4 * state, true);
      states[state] = { symbol, bitCount, baseline: (rank << bitCount) - stateCount, visitCount };
    }
  });
  return { normalisedCounts, states };
}
