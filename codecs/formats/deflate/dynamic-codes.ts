/** The description of a block's own Huffman codes, RFC 1951 §3.2.7. It accepts exactly the codes that zlib does. */
import { CodecError } from '../../core/errors.ts';
import type { BlockTrace, FieldType } from '../../structure/trace.ts';
import {
  CODE_LENGTH_ORDER,
  END_OF_BLOCK_SYMBOL,
  FIRST_LENGTH_SYMBOL,
  LITERAL_SYMBOL_COUNT,
  REPEAT_LAST_SYMBOL,
  REPEAT_RANGES,
} from './alphabets.ts';
import { CODE_LENGTH_INDEX_BITS, CODE_LENGTH_TABLE, MAX_CODE_BITS } from './kernels/layout.ts';
import * as parts from './parts.ts';
import type { BitInput } from './bit-input.ts';
import { viewCodeLengthCode, viewDistanceCode, viewLiteralCode } from './table-views.ts';
import { codeBitsOf, valueOf } from './workspace.ts';

const WHAT = "the description of a block's Huffman codes";
const CODE_SPACE = 2 ** MAX_CODE_BITS;

export interface TableHandles {
  literals: number;
  distances: number;
}

export function readDynamicCodes(source: BitInput, trace: BlockTrace | undefined): TableHandles | undefined {
  const { workspace, dialect } = source;
  const literalCount = readCount(source, parts.HLIT, FIRST_LENGTH_SYMBOL, LITERAL_SYMBOL_COUNT, trace);
  const distanceCount = readCount(source, parts.HDIST, 1, dialect.distances.length, trace);
  const handle = readCodeLengthCode(source, trace);

  const startBit = source.bitOffset;
  trace?.open(parts.CODE_LENGTHS);
  readCodeLengths(source, literalCount + distanceCount, trace, handle);
  trace?.close();

  const literalLengths = workspace.codeLengths.subarray(0, literalCount);
  const distanceLengths = workspace.codeLengths.subarray(literalCount, literalCount + distanceCount);
  if (literalLengths[END_OF_BLOCK_SYMBOL] === 0) {
    throw new CodecError('corrupt', 'The literal/length code has no code for the end of the block', startBit);
  }
  checkMainCode('literal/length', literalLengths, workspace.buildLiteralTable(literalCount), startBit);
  checkMainCode(
    'distance',
    distanceLengths,
    workspace.buildDistanceTable(literalCount, distanceCount),
    startBit,
  );
  return (
    trace && {
      literals: trace.table(viewLiteralCode(dialect, literalLengths, startBit)),
      distances: trace.table(viewDistanceCode(dialect, distanceLengths, startBit)),
    }
  );
}

function readCount(
  source: BitInput,
  type: FieldType,
  least: number,
  most: number,
  trace?: BlockTrace,
): number {
  const startBit = source.bitOffset;
  const count = least + source.readField(type, 5, WHAT, trace);
  if (count <= most) return count;
  throw new CodecError(
    'corrupt',
    `${type.label} declares ${count} codes, but there are only ${most} symbols`,
    startBit,
  );
}

/** Returns the handle of its table, if traced. */
function readCodeLengthCode(source: BitInput, trace: BlockTrace | undefined): number {
  const count = 4 + source.readField(parts.HCLEN, 4, WHAT, trace);
  const startBit = source.bitOffset;
  const lengths = source.workspace.codeLengths.subarray(0, CODE_LENGTH_ORDER.length).fill(0);
  for (let index = 0; index < count; index++) lengths[CODE_LENGTH_ORDER[index]] = source.readBits(3, WHAT);
  const unused = source.workspace.buildCodeLengthTable();

  const handle =
    unused === 0 ? trace?.table(viewCodeLengthCode(source.dialect, lengths, startBit)) : undefined;
  if (trace) {
    trace.open(parts.CODE_LENGTH_CODE);
    CODE_LENGTH_ORDER.slice(0, count).forEach((symbol, index) => {
      const bit = startBit + 3 * index;
      const entry = handle === undefined ? undefined : handle + symbol;
      trace.field(parts.CODE_LENGTH_CODE_LENGTH, bit, bit + 3, lengths[symbol], entry);
    });
    trace.close();
  }
  if (unused !== 0) throw notAPrefixCode('code-length', unused, startBit);
  return handle ?? 0;
}

/** The two alphabets form one list, and a run may cross from one into the other. */
function readCodeLengths(
  source: BitInput,
  total: number,
  trace: BlockTrace | undefined,
  handle: number,
): void {
  const { words, codeLengths } = source.workspace;
  for (let filled = 0; filled < total;) {
    const startBit = source.bitOffset;
    const entry = words[CODE_LENGTH_TABLE / 4 + source.peekBits(CODE_LENGTH_INDEX_BITS)];
    const symbol = valueOf(entry);
    const isRepeat = symbol >= REPEAT_LAST_SYMBOL;
    source.readBits(codeBitsOf(entry), WHAT);
    trace?.field(
      isRepeat ? parts.REPEAT_CODE : parts.CODE_LENGTH,
      startBit,
      source.bitOffset,
      symbol,
      handle + symbol,
    );
    if (!isRepeat) {
      codeLengths[filled++] = symbol;
      continue;
    }
    const { base, extraBits } = REPEAT_RANGES[symbol - REPEAT_LAST_SYMBOL];
    const count = base + source.readBits(extraBits, WHAT);
    trace?.field(parts.REPEAT_COUNT, source.bitOffset - extraBits, source.bitOffset, count);
    if (symbol === REPEAT_LAST_SYMBOL && filled === 0) {
      throw new CodecError('corrupt', 'The first code length is a repeat, with nothing before it', startBit);
    }
    if (count > total - filled) {
      const reason = `A run of ${count} code lengths is longer than the ${total - filled} that HLIT and HDIST leave`;
      throw new CodecError('corrupt', reason, startBit);
    }
    codeLengths.fill(symbol === REPEAT_LAST_SYMBOL ? codeLengths[filled - 1] : 0, filled, filled + count);
    filled += count;
  }
}

/** A code may be incomplete only if it is empty or has a single one-bit code. */
function checkMainCode(name: string, lengths: Uint8Array, unused: number, bitOffset: number): void {
  if (unused < 0 || (unused > 0 && lengths.some((length) => length > 1)))
    throw notAPrefixCode(name, unused, bitOffset);
}

function notAPrefixCode(name: string, unused: number, bitOffset: number): CodecError {
  const fault = unused < 0 ? 'over-subscribed' : 'incomplete';
  const reason = `The ${name} code is ${fault}: its lengths take ${CODE_SPACE - unused} parts of a code space of ${CODE_SPACE}`;
  return new CodecError('corrupt', reason, bitOffset);
}
