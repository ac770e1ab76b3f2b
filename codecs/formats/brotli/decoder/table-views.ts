/** A prefix code in the inspector's terms. */
import { canonicalCodes } from '../../../entropy/canonical-codes.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import type { Alphabet } from './alphabets.ts';
import { CODE_LENGTHS } from './kernels/layout.ts';
import type { Workspace } from './workspace.ts';

export interface CodeTitle {
  title: string;
  note: string;
}

export interface CodeView {
  /** The table entry that a field of this symbol points at. */
  entryOf(symbol: number): number;
}

interface FoundCode extends CodeTitle {
  alphabet: Alphabet;
  mode?: string;
  startBit: number;
  onlySymbol: number | undefined;
}

/** Reports the code whose lengths are in CODE_LENGTHS. */
export function reportCode(trace: BlockTrace, { bytes }: Workspace, code: FoundCode): CodeView {
  const { title, note, mode, alphabet, startBit: definedAtBit, onlySymbol } = code;
  if (onlySymbol !== undefined) {
    const handle = trace.table({
      type: 'list',
      title,
      note: `${note} It has one symbol, which takes no bits.`,
      definedAtBit,
      columns: ['Symbol', 'Meaning'],
      rowCount: () => 1,
      row: () => [onlySymbol, alphabet.name(onlySymbol)],
    });
    return { entryOf: () => handle };
  }
  const lengths = bytes.slice(CODE_LENGTHS, CODE_LENGTHS + alphabet.usableSize);
  const codes = canonicalCodes(lengths);
  const symbolName = alphabet.name;
  const handle = trace.table({
    type: 'huffman',
    title,
    note,
    mode,
    definedAtBit,
    lengths,
    codes,
    symbolName,
  });
  return { entryOf: (symbol) => handle + symbol };
}
