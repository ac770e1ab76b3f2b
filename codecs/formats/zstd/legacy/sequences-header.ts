/** All of a sequences section that comes before its bitstream: the count, the modes, the dumps and the tables. */
import type { BitReader } from '../../../bits/bit-reader.ts';
import { CodecError } from '../../../core/errors.ts';
import { MAY_NEED_DICTIONARY } from '../decoder/block-job.ts';
import { readRleCode } from '../decoder/sequences-header.ts';
import * as rfcParts from '../parts/sequences.ts';
import { alphabetsOf, readTable } from './alphabets.ts';
import type { BlockJob } from './block-job.ts';
import { Dumps } from './dumps.ts';
import { buildTable, type DecodingTable } from './fse.ts';
import * as parts from './parts.ts';
import type { TableMode } from './versions.ts';

const WHAT = 'The sequences section header';

export interface SequencesHeader {
  count: number;
  modes: TableMode[];
  tables: DecodingTable[];
  dumps?: Dumps;
}

/** Returns nothing if the section ends at its count. */
export function readSequencesHeader(job: BlockJob): SequencesHeader | undefined {
  const { version, bits, trace } = job;
  trace?.open(rfcParts.HEADER);
  const count = readCount(job);
  if (count === 0 && version.sequenceCount !== 'fixed') {
    trace?.close();
    return undefined;
  }
  const modesBit = bits.bitOffset;
  const byte = bits.read(8, WHAT);
  const modes = rfcParts.ALPHABETS.map(({ mode }, index) => {
    const shift = 6 - 2 * index;
    const number = (byte >> shift) & 3;
    trace?.field(mode, modesBit + shift, modesBit + shift + 2, `${number} (${version.modes[number]})`);
    return version.modes[number];
  });
  if (!version.dumps) trace?.field(parts.UNUSED, modesBit, modesBit + 2, byte & 3);
  const dumps = version.dumps && new Dumps(job, takeDumps(job, byte));
  trace?.close();
  const tables = modes.map((mode, index) => chooseTable(job, index, mode, modesBit + 6 - 2 * index));
  return { count, modes, tables, dumps };
}

function readCount({ version, bits, trace }: BlockJob): number {
  const start = bits.bitOffset;
  let count = bits.read(8, WHAT);
  if (version.sequenceCount === 'fixed') count += bits.read(8, WHAT) * 256;
  else if (version.sequenceCount === 'rfc' && count === 255) count = bits.read(16, WHAT) + 0x7f00;
  else if (count >= 128) count = (count - 128) * 256 + bits.read(8, WHAT);
  trace?.field(parts.SEQUENCE_COUNT, start, bits.bitOffset, count);
  return count;
}

/** The two low bits of the modes byte, which has just been read, begin the size of the dumps. */
function takeDumps({ bits, trace }: BlockJob, modesByte: number): BitReader {
  const sizeBit = bits.bitOffset;
  const isWide = (modesByte & 2) !== 0;
  const highByte = isWide ? bits.read(8, WHAT) : modesByte & 1;
  const size = highByte * 256 + bits.read(8, WHAT);
  if (isWide) trace?.field(parts.UNUSED, sizeBit - 8, sizeBit - 7, modesByte & 1);
  else trace?.field(parts.DUMPS_SIZE, sizeBit - 8, sizeBit - 7, `bit 8 of ${size}`);
  trace?.field(parts.DUMPS_SIZE_FORM, sizeBit - 7, sizeBit - 6, Number(isWide));
  trace?.field(parts.DUMPS_SIZE, sizeBit, bits.bitOffset, isWide ? size : `bits 0–7 of ${size}`);
  return bits.section(size, 'the dumps', sizeBit);
}

function chooseTable(job: BlockJob, index: number, mode: TableMode, modeBit: number): DecodingTable {
  const { version, bits, inherited, trace } = job;
  const alphabet = alphabetsOf(version)[index];
  if (mode === 'flat' || mode === 'predefined') return alphabet.builtIn;
  if (mode === 'repeat') {
    if (inherited.tables) return inherited.tables[index];
    const reason = `The block repeats an earlier ${alphabet.name} table, but there is none. ${MAY_NEED_DICTIONARY}`;
    throw new CodecError('corrupt', reason, modeBit);
  }
  trace?.open(rfcParts.ALPHABETS[index].table);
  const table =
    mode === 'RLE'
      ? buildTable(readRleCode(job, alphabet.name, alphabet.codeCount))
      : readTable(bits, alphabet, trace);
  trace?.close();
  return table;
}
