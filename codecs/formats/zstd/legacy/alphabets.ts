/** The codes for literal lengths, offsets and match lengths, in that order: up to v0.5, and from v0.6. */
import type { BitReader } from '../../../bits/bit-reader.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { readDistribution } from '../decoder/fse-description.ts';
import { nameCode } from '../decoder/table-views.ts';
import { OFFSETS, SEQUENCE_ALPHABETS } from '../sequence-codes.ts';
import { buildTable, flatTable, type DecodingTable } from './fse.ts';
import type { Version } from './versions.ts';

export const LITERAL_LENGTH = 0;
export const OFFSET = 1;
export const MATCH_LENGTH = 2;

/** With dumps, these codes send the decoder there. */
export const LITERAL_LENGTH_ESCAPE = 63;
export const MATCH_LENGTH_ESCAPE = 127;
export const MIN_MATCH_BYTES = 4;

export interface Alphabet {
  name: string;
  codeCount: number;
  maxAccuracyLog: number;
  /** The flat or the predefined table. */
  builtIn: DecodingTable;
  symbolName(code: number): string;
}

const WITH_DUMPS: Alphabet[] = [
  {
    name: 'literal length',
    codeCount: LITERAL_LENGTH_ESCAPE + 1,
    maxAccuracyLog: 10,
    builtIn: flatTable(6),
    symbolName: (code) => `${code}${code === LITERAL_LENGTH_ESCAPE ? ' or more' : ''}`,
  },
  {
    name: 'offset',
    codeCount: 32,
    maxAccuracyLog: 9,
    builtIn: flatTable(5),
    symbolName: (code) => ['repeat', '1'][code] ?? `${2 ** (code - 1)}–${2 ** code - 1}`,
  },
  {
    name: 'match length',
    codeCount: MATCH_LENGTH_ESCAPE + 1,
    maxAccuracyLog: 10,
    builtIn: flatTable(7),
    symbolName: (code) => `${code + MIN_MATCH_BYTES}${code === MATCH_LENGTH_ESCAPE ? ' or more' : ''}`,
  },
];

const WITH_RFC_CODES: Alphabet[] = SEQUENCE_ALPHABETS.map((alphabet) => ({
  name: alphabet.name,
  codeCount: alphabet === OFFSETS ? 29 : alphabet.baselines.length,
  maxAccuracyLog: alphabet.maxAccuracyLog,
  builtIn: buildTable({
    accuracyLog: alphabet.predefinedAccuracyLog,
    counts: alphabet.predefinedCounts,
    origin: 'predefined',
  }),
  symbolName: (code) => nameCode(alphabet, code),
}));

export function alphabetsOf(version: Version): readonly Alphabet[] {
  return version.dumps ? WITH_DUMPS : WITH_RFC_CODES;
}

export function readTable(bits: BitReader, alphabet: Alphabet, trace?: FieldTrace): DecodingTable {
  return buildTable(
    readDistribution(bits, alphabet.name, alphabet.codeCount, alphabet.maxAccuracyLog, trace),
  );
}
