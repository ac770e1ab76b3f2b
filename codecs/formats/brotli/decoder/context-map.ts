/** A context map, RFC 7932 §7.3: which prefix code serves each context of each block type. */
import type { Coding } from '../../../core/coding.ts';
import { CodecError } from '../../../core/errors.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import * as parts from '../parts.ts';
import { plainAlphabet } from './alphabets.ts';
import type { BitInput } from './bit-input.ts';
import { LEAST_INDEX_BITS } from './kernels/layout.ts';
import { readPrefixCode } from './prefix-code.ts';

/** A map can take 30 KB, so it is read in pieces of about this many values. */
const PIECE_VALUES = 256;

interface MapRequest {
  /** Such as "Literal context map". */
  title: string;
  size: number;
  codeCount: number;
}

export function* readContextMap(
  source: BitInput,
  { title, size, codeCount }: MapRequest,
  trace?: BlockTrace,
): Coding<Uint8Array> {
  const subject = `the ${title.toLowerCase()}`;
  trace?.open(parts.CONTEXT_MAP, { label: title });
  const longestRunCode = yield* source.piece(subject, () => {
    const startBit = source.bitOffset;
    const value = source.readBits(1) && source.readBits(4) + 1;
    trace?.field(parts.RLEMAX, startBit, source.bitOffset, value);
    return value;
  });
  const alphabet = plainAlphabet(codeCount + longestRunCode, (symbol) => {
    if (symbol === 0 || symbol > longestRunCode) return `value ${Math.max(0, symbol - longestRunCode)}`;
    return `${2 ** symbol}–${2 ** (symbol + 1) - 1} zeros`;
  });
  const note = 'The code in which the context map is written.';
  const request = { title: `${title}: code`, note, alphabet, indexBits: LEAST_INDEX_BITS };
  const { table, view } = yield* source.piece(`the code of ${subject}`, () =>
    readPrefixCode(source, request, trace),
  );

  const map = new Uint8Array(size);
  const type = parts.naming(parts.MAP_SYMBOL, alphabet);
  function readValues(start: number): number {
    let index = start;
    while (index < Math.min(size, start + PIECE_VALUES)) {
      const startBit = source.bitOffset;
      const symbol = source.readSymbol(table, LEAST_INDEX_BITS);
      trace?.field(type, startBit, source.bitOffset, symbol, view?.entryOf(symbol));
      if (symbol === 0 || symbol > longestRunCode) {
        map[index++] = Math.max(0, symbol - longestRunCode);
        continue;
      }
      const zeroCount = (1 << symbol) + source.readField(parts.ZERO_RUN, symbol, trace);
      if (index + zeroCount > size) {
        const reason = `A run of ${zeroCount} zeros does not fit the ${size - index} values left in ${subject}`;
        throw new CodecError('corrupt', reason, source.bitOffset - symbol);
      }
      index += zeroCount;
    }
    return index;
  }
  trace?.open(parts.MAP_VALUES);
  for (let index = 0; index < size;) index = yield* source.piece(subject, () => readValues(index));
  trace?.close();
  if (yield* source.piece(subject, () => source.readField(parts.IMTF, 1, trace)))
    undoMoveToFront(map, codeCount);
  trace?.close();
  return map;
}

function undoMoveToFront(map: Uint8Array, codeCount: number): void {
  const recent = new Uint8Array(codeCount).map((_, index) => index);
  for (let index = 0; index < map.length; index++) {
    const value = recent[map[index]];
    for (let rank = map[index]; rank > 0; rank--) recent[rank] = recent[rank - 1];
    map[index] = recent[0] = value;
  }
}
