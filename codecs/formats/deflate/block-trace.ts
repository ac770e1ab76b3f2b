/** Reads one block again for the inspector, with the decoder's own header parser and token reader. */
import type { BlockTrace, FieldType } from '../../structure/trace.ts';
import { END_OF_BLOCK_SYMBOL, FIRST_LENGTH_SYMBOL, type Range } from './alphabets.ts';
import { readBlockHeader } from './block-header.ts';
import { DEFLATE, DEFLATE64, type Dialect } from './dialects.ts';
import type { TableHandles } from './dynamic-codes.ts';
import * as layout from './kernels/layout.ts';
import * as parts from './parts.ts';
import type { BitInput } from './bit-input.ts';
import { nameDistanceSymbol, nameLiteralSymbol } from './table-views.ts';
import { STORED_DATA, tokenFault } from './token-fault.ts';
import { codeBitsOf, totalBitsOf, valueOf } from './workspace.ts';

const TOKEN_WORDS = layout.TOKEN_BYTES / 4;

/** Two of Deflate64's lengths share a base, so it takes both numbers to tell the symbol. */
const rangeKey = (base: number, extraBits: number): number => base * 32 + extraBits;

function symbolsByRange(ranges: readonly Range[], firstSymbol: number): Map<number, number> {
  return new Map(
    ranges.map(({ base, extraBits }, index) => [rangeKey(base, extraBits), firstSymbol + index]),
  );
}

interface Alphabet {
  symbols: Map<number, number>;
  code: FieldType;
  extraBits: FieldType;
}

type Alphabets = Record<'lengths' | 'distances', Alphabet>;

const alphabetsOf = (dialect: Dialect): Alphabets => ({
  lengths: {
    symbols: symbolsByRange(dialect.lengths, FIRST_LENGTH_SYMBOL),
    code: { ...parts.LENGTH_CODE, show: (symbol) => `${symbol} (${nameLiteralSymbol(symbol, dialect)})` },
    extraBits: parts.LENGTH_EXTRA_BITS,
  },
  distances: {
    symbols: symbolsByRange(dialect.distances, 0),
    code: { ...parts.DISTANCE_CODE, show: (symbol) => `${symbol} (${nameDistanceSymbol(symbol, dialect)})` },
    extraBits: parts.DISTANCE_EXTRA_BITS,
  },
});
const DEFLATE_ALPHABETS = alphabetsOf(DEFLATE);
const DEFLATE64_ALPHABETS = alphabetsOf(DEFLATE64);

/** `historyBytes` is how far back the block's first match may reach. */
export function describeBlock(
  file: BitInput,
  startBit: number,
  historyBytes: number,
  trace: BlockTrace,
): void {
  const source = file.reopenAt(startBit);
  try {
    const { storedBytes = 0, tables } = readBlockHeader(source, trace);
    source.workspace.output = layout.OUTPUT + historyBytes;
    if (tables) describeTokens(source, new TokenReporter(source, trace, tables));
    else describeStoredBytes(source, storedBytes, trace);
  } finally {
    source.release();
  }
}

function describeStoredBytes(source: BitInput, storedBytes: number, trace: BlockTrace): void {
  source.topUp();
  const startBit = source.bitOffset;
  const byteCount = source.takeBytes(storedBytes).length;
  trace.literals(parts.STORED_BYTES, startBit, source.bitOffset, byteCount);
  if (byteCount < storedBytes) throw source.truncated(STORED_DATA);
}

function describeTokens(source: BitInput, reporter: TokenReporter): void {
  const { workspace } = source;
  for (;;) {
    workspace.output = Math.min(workspace.output, layout.OUTPUT + source.dialect.windowBytes);
    reporter.bitOffset = source.bitOffset;
    const status = source.run('record');
    const lastToken = layout.TOKENS / 4 + workspace.words[layout.TOKEN_COUNT / 4] * TOKEN_WORDS;
    for (let token = layout.TOKENS / 4; token < lastToken; token += TOKEN_WORDS) reporter.reportToken(token);

    if (status === layout.END_OF_BLOCK) return reporter.reportEnd(lastToken);
    if (status === layout.NEEDS_ROOM || (status === layout.NEEDS_INPUT && source.topUp())) continue;
    if (status !== layout.NEEDS_INPUT) reporter.reportFault(lastToken);
    throw tokenFault(status, source, lastToken);
  }
}

/** Turns the kernel's tokens, each named by the index of its first word, into fields. */
class TokenReporter {
  bitOffset = 0;
  private hasOpenLiterals = false;
  private readonly words: Int32Array;
  private readonly alphabets: Alphabets;
  private readonly trace: BlockTrace;
  private readonly tables: TableHandles;

  constructor({ workspace, dialect }: BitInput, trace: BlockTrace, tables: TableHandles) {
    this.words = workspace.words;
    this.alphabets = dialect === DEFLATE64 ? DEFLATE64_ALPHABETS : DEFLATE_ALPHABETS;
    this.trace = trace;
    this.tables = tables;
  }

  reportToken(token: number): void {
    const { words, trace, bitOffset } = this;
    const entry = words[token];
    trace.openSequence();
    this.hasOpenLiterals = (entry & layout.IS_LITERAL) !== 0;
    if (this.hasOpenLiterals) {
      const byte = valueOf(entry);
      this.bitOffset += codeBitsOf(entry);
      trace.literals(parts.LITERAL, bitOffset, this.bitOffset, 1, byte, this.tables.literals + byte);
    } else {
      this.reportMatchFields(token);
      trace.closeSequence(words[token + 1], words[token + 3]);
    }
  }

  reportEnd(token: number): void {
    const { trace, bitOffset } = this;
    if (this.hasOpenLiterals) trace.closeSequence(0, 0);
    const endBit = bitOffset + codeBitsOf(this.words[token]);
    trace.field(
      parts.END_OF_BLOCK_CODE,
      bitOffset,
      endBit,
      END_OF_BLOCK_SYMBOL,
      this.tables.literals + END_OF_BLOCK_SYMBOL,
    );
  }

  reportFault(token: number): void {
    if (this.hasOpenLiterals) this.trace.closeSequence(0, 0);
    this.reportMatchFields(token);
  }

  private reportMatchFields(token: number): void {
    const { words, tables, alphabets } = this;
    this.reportNumber(alphabets.lengths, tables.literals, words[token], words[token + 1]);
    if (words[token] & layout.IS_INVALID) return;
    this.reportNumber(alphabets.distances, tables.distances, words[token + 2], words[token + 3]);
  }

  private reportNumber(alphabet: Alphabet, table: number, entry: number, number: number): void {
    const { trace, bitOffset } = this;
    const extraBit = bitOffset + codeBitsOf(entry);
    this.bitOffset += totalBitsOf(entry);
    if (entry & layout.IS_INVALID) return trace.field(parts.INVALID_CODE, bitOffset, extraBit);
    const symbol = alphabet.symbols.get(rangeKey(valueOf(entry), this.bitOffset - extraBit)) ?? 0;
    trace.field(alphabet.code, bitOffset, extraBit, symbol, table + symbol);
    if (extraBit < this.bitOffset)
      trace.field(alphabet.extraBits, extraBit, this.bitOffset, number - valueOf(entry));
  }
}
