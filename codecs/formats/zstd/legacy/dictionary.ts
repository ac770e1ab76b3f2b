/** Dictionaries of v0.4 to v0.7. One that lacks the magic of the frame's own version is plain content. */
import { BitReader } from '../../../bits/bit-reader.ts';
import { readLittleEndian } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import type { Settings } from '../../../core/options.ts';
import { chooseDictionary, damagedDictionary, readRepeatOffsets } from '../dictionary.ts';
import { alphabetsOf, LITERAL_LENGTH, MATCH_LENGTH, OFFSET, readTable } from './alphabets.ts';
import type { Inheritance } from './block-job.ts';
import type { LegacyHeader } from './frame-header.ts';
import type { DecodingTable } from './fse.ts';
import { readHuffmanDecoder } from './huffman.ts';
import type { Version } from './versions.ts';

const MAGIC_AND_ID_BYTES = 8;

export interface LegacyDictionary {
  content: Uint8Array;
  inherited: Inheritance;
}

/** Among several with no ID, one that was trained for the frame's version comes first. */
export function dictionaryFor(
  version: Version,
  { dictionaryId, dictionaryIdBit }: LegacyHeader,
  { dictionaries, dictionaryKind }: Settings,
): LegacyDictionary | undefined {
  if (version.dictionary === 'none') return undefined;
  const candidates = dictionaries.map((bytes) => {
    const isTrained =
      dictionaryKind !== 'raw' &&
      bytes.length >= MAGIC_AND_ID_BYTES &&
      readLittleEndian(bytes, 0, 4) === version.dictionaryMagic;
    const id = isTrained && version.dictionary === 'with-id' ? readLittleEndian(bytes, 4, 4) : 0;
    return { bytes, isTrained, id };
  });
  candidates.sort((first, second) => Number(second.isTrained) - Number(first.isTrained));
  const chosen = chooseDictionary(candidates, dictionaryId, dictionaryIdBit);
  if (!chosen) return undefined;
  if (!chosen.isTrained)
    return { content: chosen.bytes, inherited: { repeatOffsets: version.repeatOffsets } };
  try {
    return parseTrained(chosen.bytes, version);
  } catch (error) {
    throw error instanceof CodecError ? damagedDictionary(error) : error;
  }
}

function parseTrained(bytes: Uint8Array, version: Version): LegacyDictionary {
  const hasId = version.dictionary === 'with-id';
  const bits = new BitReader(bytes, 0, 'the dictionary');
  bits.skip(hasId ? 64 : 32, 'The header');
  const huffman = { ...readHuffmanDecoder(bits, version), origin: 'dictionary' } as const;
  const tables: DecodingTable[] = [];
  for (const index of [OFFSET, MATCH_LENGTH, LITERAL_LENGTH]) {
    tables[index] = { ...readTable(bits, alphabetsOf(version)[index]), origin: 'dictionary' };
  }
  const repeatOffsets = hasId ? readRepeatOffsets(bits) : version.repeatOffsets;
  return { content: bits.rest('the content').bytes, inherited: { huffman, tables, repeatOffsets } };
}
