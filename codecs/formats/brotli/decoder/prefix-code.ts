/** The description of a prefix code, RFC 7932 §3.4 and §3.5, read into a table for the kernel. */
import { CodecError, count } from '../../../core/errors.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import * as parts from '../parts.ts';
import { plainAlphabet, type Alphabet } from './alphabets.ts';
import type { BitInput } from './bit-input.ts';
import * as layout from './kernels/layout.ts';
import { reportCode, type CodeTitle, type CodeView } from './table-views.ts';
import { codeBitsOf, symbolOf } from './workspace.ts';

const SIMPLE_MARK = 1;
/** By the number of symbols, and then for the second shape of four. */
const SIMPLE_LENGTHS = [[], [0], [1, 1], [1, 2, 2], [2, 2, 2, 2], [1, 2, 3, 3]];

const CODE_LENGTH_ORDER = [1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15];
const CODE_LENGTH_ALPHABET = plainAlphabet(CODE_LENGTH_ORDER.length, parts.nameCodeLength);
/** The fixed code for the lengths of the code length code, by its next four bits: the length, and the bits it takes. */
const FIXED_LENGTHS = [0, 4, 3, 2, 0, 4, 3, 1, 0, 4, 3, 2, 0, 4, 3, 5];
const FIXED_BITS = [2, 2, 2, 3, 2, 2, 2, 4, 2, 2, 2, 3, 2, 2, 2, 4];

export interface CodeRequest extends CodeTitle {
  alphabet: Alphabet;
  indexBits: number;
}

interface Listener {
  trace: BlockTrace;
  view: CodeView;
}

export interface Code {
  /** Its address in the kernel. */
  table: number;
  /** Only when traced. */
  view?: CodeView;
}

export function readPrefixCode(source: BitInput, request: CodeRequest, trace?: BlockTrace): Code {
  const { workspace } = source;
  const startBit = source.bitOffset;
  trace?.open(parts.PREFIX_CODE, { label: request.title });
  const skip = source.readField(parts.HSKIP, 2, trace);
  const mode = skip === SIMPLE_MARK ? 'simple' : 'complex';
  const onlySymbol =
    skip === SIMPLE_MARK
      ? readSimple(source, request.alphabet, trace)
      : readComplex(source, request, skip, trace);
  trace?.close({ value: mode });
  const table = workspace.nextTable;
  workspace.nextTable = build(source, table, request, onlySymbol);
  return { table, view: trace && reportCode(trace, workspace, { ...request, mode, startBit, onlySymbol }) };
}

/** From CODE_LENGTHS, unless there is only one symbol, whose code has no bits. Returns the address after the table. */
function build({ workspace }: BitInput, table: number, request: CodeRequest, onlySymbol?: number): number {
  const { indexBits, alphabet } = request;
  if (onlySymbol === undefined)
    return workspace.exports.buildTable(table, indexBits, alphabet.entries, alphabet.usableSize);
  const end = table + (4 << indexBits);
  workspace.words.fill(workspace.get(alphabet.entries + 4 * onlySymbol), table / 4, end / 4);
  return end;
}

function clearLengths({ workspace }: BitInput, symbolCount: number): Uint8Array {
  return workspace.bytes.fill(0, layout.CODE_LENGTHS, layout.CODE_LENGTHS + symbolCount);
}

/** Returns the symbol, if there is only one. */
function readSimple(source: BitInput, alphabet: Alphabet, trace?: BlockTrace): number | undefined {
  const symbolCount = source.readField(parts.NSYM, 2, trace) + 1;
  const symbolBits = 32 - Math.clz32(alphabet.size - 1);
  const type = trace ? parts.naming(parts.SIMPLE_SYMBOL, alphabet) : parts.SIMPLE_SYMBOL;
  const symbols: number[] = [];
  while (symbols.length < symbolCount) {
    const symbolBit = source.bitOffset;
    const symbol = source.readField(type, symbolBits, trace);
    if (symbol >= alphabet.usableSize) {
      const reason = `${source.subject} lists symbol ${symbol}, but its last is ${alphabet.usableSize - 1}`;
      throw fault(reason, symbolBit);
    }
    if (symbols.includes(symbol)) throw fault(`${source.subject} lists symbol ${symbol} twice`, symbolBit);
    symbols.push(symbol);
  }
  const shape = symbolCount + (symbolCount === 4 ? source.readField(parts.TREE_SELECT, 1, trace) : 0);
  const bytes = clearLengths(source, alphabet.usableSize);
  symbols.forEach((symbol, index) => (bytes[layout.CODE_LENGTHS + symbol] = SIMPLE_LENGTHS[shape][index]));
  return symbolCount === 1 ? symbols[0] : undefined;
}

function readComplex(source: BitInput, request: CodeRequest, skip: number, trace?: BlockTrace): undefined {
  const startBit = source.bitOffset;
  const onlySymbol = readCodeLengthCode(source, skip, trace);
  const lengthCode = {
    title: trace ? `${request.title}: code lengths` : '',
    note: 'The code in which the lengths of that code are written.',
    alphabet: CODE_LENGTH_ALPHABET,
    indexBits: layout.CODE_LENGTH_INDEX_BITS,
  };
  build(source, layout.CODE_LENGTH_TABLE, lengthCode, onlySymbol);
  const view = trace && reportCode(trace, source.workspace, { ...lengthCode, startBit, onlySymbol });
  trace?.open(parts.CODE_LENGTHS);
  readCodeLengths(source, request.alphabet, trace && view && { trace, view });
  trace?.close();
}

/** Returns the symbol, if there is only one. */
function readCodeLengthCode(source: BitInput, skip: number, trace?: BlockTrace): number | undefined {
  const bytes = clearLengths(source, CODE_LENGTH_ORDER.length);
  const fullSpace = 1 << layout.CODE_LENGTH_INDEX_BITS;
  let space = fullSpace;
  let usedCount = 0;
  let lastUsed = 0;
  let lengthBit = 0;
  trace?.open(parts.CODE_LENGTH_CODE);
  for (let index = skip; index < CODE_LENGTH_ORDER.length && space > 0; index++) {
    const symbol = CODE_LENGTH_ORDER[index];
    const bits = source.peekBits(4);
    const length = FIXED_LENGTHS[bits];
    lengthBit = source.bitOffset;
    source.skipBits(FIXED_BITS[bits]);
    trace?.field(parts.CODE_LENGTH_CODE_LENGTHS[symbol], lengthBit, source.bitOffset, length);
    if (length === 0) continue;
    bytes[layout.CODE_LENGTHS + symbol] = length;
    space -= fullSpace >> length;
    usedCount++;
    lastUsed = symbol;
  }
  trace?.close();
  if (usedCount === 1) return lastUsed;
  if (space !== 0) throw spaceFault(`the code length code of ${source.subject}`, space, lengthBit);
  return undefined;
}

function readCodeLengths(source: BitInput, alphabet: Alphabet, listener?: Listener): void {
  const { usableSize } = alphabet;
  const { workspace } = source;
  clearLengths(source, usableSize);
  workspace.exports.startCodeLengths();
  let symbol = 0;
  while (symbol < usableSize && workspace.get(layout.UNUSED_SPACE) > 0) {
    source.readCodeLengths(usableSize, listener !== undefined);
    if (listener) reportCodeLength(source, symbol, alphabet, listener);
    symbol = workspace.get(layout.NEXT_SYMBOL);
  }
  // With a code length code of one symbol, the last code has no bits.
  const lastBit = Math.min(source.bitKeptAt(layout.LENGTH_BIT), source.bitOffset - 1);
  if (symbol > usableSize)
    throw fault(
      `a repeat in ${source.subject} gives lengths to ${symbol} symbols, but there are ${usableSize}`,
      lastBit,
    );
  if (workspace.get(layout.UNUSED_SPACE) !== 0)
    throw spaceFault(source.subject, workspace.get(layout.UNUSED_SPACE), lastBit);
}

/** `symbol` is the first that the code gave a length. */
function reportCodeLength(
  source: BitInput,
  symbol: number,
  alphabet: Alphabet,
  { trace, view }: Listener,
): void {
  const entry = source.workspace.get(layout.TOKEN_ENTRY);
  const code = symbolOf(entry);
  const startBit = source.bitKeptAt(layout.LENGTH_BIT);
  const extraBit = startBit + codeBitsOf(entry);
  trace.field(parts.codeLengthOf(symbol, alphabet), startBit, extraBit, code, view.entryOf(code));
  if (code < layout.REPEAT_LAST) return;
  const addedCount = source.workspace.get(layout.NEXT_SYMBOL) - symbol;
  trace.field(parts.REPEAT_COUNT, extraBit, source.bitOffset, count(addedCount, 'symbol'));
}

function spaceFault(subject: string, space: number, bitOffset: number): CodecError {
  const trouble = space < 0 ? 'ask for more codes than exist' : 'leave some codes unused';
  return fault(`the lengths of ${subject} ${trouble}`, bitOffset);
}

function fault(reason: string, bitOffset: number): CodecError {
  return new CodecError('corrupt', reason[0].toUpperCase() + reason.slice(1), bitOffset);
}
