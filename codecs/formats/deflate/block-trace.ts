/** Reads one block again for the inspector, with the decoder's own header parser and token reader. */
import type { BlockTrace } from '../../structure/trace.ts';
import {
  DISTANCE_RANGES,
  END_OF_BLOCK_SYMBOL,
  FIRST_LENGTH_SYMBOL,
  LENGTH_RANGES,
  type Range,
} from './alphabets.ts';
import { readBlockHeader } from './block-header.ts';
import type { TableHandles } from './dynamic-codes.ts';
import * as layout from './kernels/layout.ts';
import * as parts from './parts.ts';
import type { BitInput } from './bit-input.ts';
import { nameDistanceSymbol, nameLiteralSymbol } from './table-views.ts';
import { STORED_DATA, tokenFault } from './token-fault.ts';
import { codeBitsOf, totalBitsOf, valueOf } from './workspace.ts';

const TOKEN_WORDS = layout.TOKEN_BYTES / 4;

function symbolsByBase(ranges: readonly Range[], firstSymbol: number): Uint16Array {
  const symbols = new Uint16Array(ranges[ranges.length - 1].base + 1);
  ranges.forEach(({ base }, index) => (symbols[base] = firstSymbol + index));
  return symbols;
}

const LENGTHS = {
  symbols: symbolsByBase(LENGTH_RANGES, FIRST_LENGTH_SYMBOL),
  code: { ...parts.LENGTH_CODE, show: (symbol: number) => `${symbol} (${nameLiteralSymbol(symbol)})` },
  extraBits: parts.LENGTH_EXTRA_BITS,
};
const DISTANCES = {
  symbols: symbolsByBase(DISTANCE_RANGES, 0),
  code: { ...parts.DISTANCE_CODE, show: (symbol: number) => `${symbol} (${nameDistanceSymbol(symbol)})` },
  extraBits: parts.DISTANCE_EXTRA_BITS,
};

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
    if (tables) describeTokens(source, new TokenReporter(source.workspace.words, trace, tables));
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
    workspace.output = Math.min(workspace.output, layout.OUTPUT + layout.WINDOW_BYTES);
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
  private readonly trace: BlockTrace;
  private readonly tables: TableHandles;

  constructor(words: Int32Array, trace: BlockTrace, tables: TableHandles) {
    this.words = words;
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
    const { words, tables } = this;
    this.reportNumber(LENGTHS, tables.literals, words[token], words[token + 1]);
    if (words[token] & layout.IS_INVALID) return;
    this.reportNumber(DISTANCES, tables.distances, words[token + 2], words[token + 3]);
  }

  private reportNumber(alphabet: typeof LENGTHS, table: number, entry: number, number: number): void {
    const { trace, bitOffset } = this;
    const extraBit = bitOffset + codeBitsOf(entry);
    this.bitOffset += totalBitsOf(entry);
    if (entry & layout.IS_INVALID) return trace.field(parts.INVALID_CODE, bitOffset, extraBit);
    const symbol = alphabet.symbols[valueOf(entry)];
    trace.field(alphabet.code, bitOffset, extraBit, symbol, table + symbol);
    if (extraBit < this.bitOffset)
      trace.field(alphabet.extraBits, extraBit, this.bitOffset, number - valueOf(entry));
  }
}
