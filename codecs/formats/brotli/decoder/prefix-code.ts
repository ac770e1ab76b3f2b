/** The description of a prefix code, RFC 7932 §3.4 and §3.5, read into a table for the kernel. */
import { CodecError } from '../../../core/errors.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import * as parts from '../parts.ts';
import { plainAlphabet, type Alphabet } from './alphabets.ts';
import type { BitInput } from './bit-input.ts';
import * as layout from './kernels/layout.ts';
import { reportCode, type CodeTitle, type CodeView } from './table-views.ts';

const SIMPLE_MARK = 1;
/** By the number of symbols, and then for the second shape of four. */
const SIMPLE_LENGTHS = [[], [0], [1, 1], [1, 2, 2], [2, 2, 2, 2], [1, 2, 3, 3]];

const REPEAT_LAST = 16;
const CODE_LENGTH_ORDER = [1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15];
const CODE_LENGTH_ALPHABET = plainAlphabet(CODE_LENGTH_ORDER.length, parts.nameCodeLength);
/** The fixed code for the lengths of the code length code, by its next four bits: the length, and the bits it takes. */
const FIXED_LENGTHS = [0, 4, 3, 2, 0, 4, 3, 1, 0, 4, 3, 2, 0, 4, 3, 5];
const FIXED_BITS = [2, 2, 2, 3, 2, 2, 2, 4, 2, 2, 2, 3, 2, 2, 2, 4];
const CODE_SPACE = 1 << layout.MAX_CODE_BITS;

export interface CodeRequest extends CodeTitle {
  alphabet: Alphabet;
  indexBits: number;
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

function readCodeLengths(
  source: BitInput,
  alphabet: Alphabet,
  listener: { trace: BlockTrace; view: CodeView } | undefined,
): void {
  const { usableSize } = alphabet;
  const bytes = clearLengths(source, usableSize);
  let space = CODE_SPACE;
  let lastLength = 8;
  let lastCode = 0;
  let runLength = 0;
  let codeBit = 0;
  for (let symbol = 0; symbol < usableSize && space > 0;) {
    codeBit = source.bitOffset;
    const code = source.readSymbol(layout.CODE_LENGTH_TABLE, layout.CODE_LENGTH_INDEX_BITS);
    if (listener) {
      const type = parts.codeLengthOf(symbol, alphabet);
      listener.trace.field(type, codeBit, source.bitOffset, code, listener.view.entryOf(code));
    }
    if (code < REPEAT_LAST) {
      bytes[layout.CODE_LENGTHS + symbol++] = code;
      if (code > 0) space -= CODE_SPACE >> (lastLength = code);
    } else {
      // Repeat codes of one kind in a row are digits of a single count.
      const extraBits = code === REPEAT_LAST ? 2 : 3;
      const earlier = code === lastCode ? runLength : 0;
      const extra = source.readBits(extraBits);
      runLength = (earlier > 0 ? (earlier - 2) << extraBits : 0) + extra + 3;
      const added = runLength - earlier;
      const extraBit = source.bitOffset - extraBits;
      listener?.trace.field(parts.REPEAT_COUNT, extraBit, source.bitOffset, `${extra} (${added} symbols)`);
      if (symbol + added > usableSize)
        throw fault(
          `${source.subject} repeats a length for ${added} symbols, where ${usableSize - symbol} are left`,
          extraBit,
        );
      if (code === REPEAT_LAST) {
        bytes.fill(lastLength, layout.CODE_LENGTHS + symbol, layout.CODE_LENGTHS + symbol + added);
        space -= added * (CODE_SPACE >> lastLength);
      }
      symbol += added;
    }
    lastCode = code;
  }
  if (space !== 0) throw spaceFault(source.subject, space, Math.min(codeBit, source.bitOffset - 1));
}

function spaceFault(subject: string, space: number, bitOffset: number): CodecError {
  const trouble = space < 0 ? 'ask for more codes than exist' : 'leave some codes unused';
  return fault(`the lengths of ${subject} ${trouble}`, bitOffset);
}

function fault(reason: string, bitOffset: number): CodecError {
  return new CodecError('corrupt', reason[0].toUpperCase() + reason.slice(1), bitOffset);
}
