/** The decoder's tables in the inspector's terms, read back from the memory that the kernels decode with. */
import type { FseTable, HuffmanTable } from '../../../structure/tables.ts';
import { MAX_HUFFMAN_BITS } from '../constants.ts';
import { ALPHABETS } from '../parts/sequences.ts';
import { OFFSETS, SEQUENCE_ALPHABETS, type SequenceAlphabet } from '../sequence-codes.ts';
import type { Distribution, HuffmanCode, TableOrigin } from './entropy-state.ts';
import { HUFFMAN_TABLE, WEIGHT_TABLE } from './kernels/layout.ts';
import { SEQUENCE_TABLES, type Workspace } from './workspace.ts';

export function provenance(mode: string, origin: TableOrigin): { mode: string; definedAtBit?: number } {
  if (typeof origin === 'number') return { mode, definedAtBit: origin };
  return { mode: origin === mode ? mode : `${mode} (${origin})` };
}

export function describeHuffmanTable(workspace: Workspace, code: HuffmanCode, mode: string): HuffmanTable {
  const lengths = new Uint8Array(code.weights.length);
  const codes = new Uint16Array(code.weights.length);
  const tableBits = Math.max(code.maxBits, MAX_HUFFMAN_BITS);
  for (let index = 0; index < 1 << tableBits;) {
    const entry = workspace.view.getUint16(HUFFMAN_TABLE + index * 2, true);
    const spareBits = tableBits - (entry & 255);
    lengths[entry >> 8] = entry & 255;
    codes[entry >> 8] = index >> spareBits;
    index += 1 << spareBits;
  }
  return {
    type: 'huffman',
    title: 'Literals',
    lengths,
    codes,
    weights: code.weights,
    ...provenance(mode, code.origin),
  };
}

function describeFseTable(
  workspace: Workspace,
  table: number,
  distribution: Distribution,
  mode: string,
): Omit<FseTable, 'title' | 'drivesSequences'> {
  const { accuracyLog, counts, origin } = distribution;
  const states = Array.from({ length: 1 << accuracyLog }, (_, state) => workspace.fseState(table, state));
  return {
    type: 'fse',
    accuracyLog,
    normalisedCounts: counts,
    states,
    visits: [],
    ...provenance(mode, origin),
  };
}

export function describeWeightTable(workspace: Workspace, distribution: Distribution): FseTable {
  return {
    ...describeFseTable(workspace, WEIGHT_TABLE, distribution, 'compressed'),
    title: 'Huffman weights',
    drivesSequences: false,
    symbolName: (weight) => `weight ${weight}`,
  };
}

/** `index` is the alphabet's place in SEQUENCE_ALPHABETS. */
export function describeSequenceTable(
  workspace: Workspace,
  index: number,
  distribution: Distribution,
  mode: string,
): FseTable {
  return {
    ...describeFseTable(workspace, SEQUENCE_TABLES[index], distribution, mode),
    title: `${ALPHABETS[index].title}s`,
    drivesSequences: true,
    symbolName: (code) => nameCode(SEQUENCE_ALPHABETS[index], code),
  };
}

/** The lengths or offsets that a code stands for. */
export function nameCode(alphabet: SequenceAlphabet, code: number): string {
  if (alphabet === OFFSETS && code < 2) return code === 0 ? 'repeat 1' : 'repeat 2–3';
  const first = alphabet.baselines[code] - (alphabet === OFFSETS ? 3 : 0);
  const last = first + 2 ** alphabet.extraBits[code] - 1;
  return first === last ? `${first}` : `${first}–${last}`;
}
