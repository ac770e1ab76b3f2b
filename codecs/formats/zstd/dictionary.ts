/** Dictionaries, RFC 8878 §5. */
import { BitReader } from '../../bits/bit-reader.ts';
import { readLittleEndian } from '../../core/bytes.ts';
import { CodecError } from '../../core/errors.ts';
import { INITIAL_ENTROPY_STATE, type Distribution, type EntropyState } from './decoder/entropy-state.ts';
import { readDistribution } from './decoder/fse-description.ts';
import { readHuffmanCode } from './decoder/huffman-description.ts';
import { Workspace } from './decoder/workspace.ts';
import { LITERAL_LENGTHS, MATCH_LENGTHS, OFFSETS, type SequenceAlphabet } from './sequence-codes.ts';

export const DICTIONARY_MAGIC = 0xec30a437;
const MAGIC_AND_ID_BYTES = 8;

export interface Dictionary {
  /** 0 for plain content. */
  id: number;
  /** A view of the caller's array. */
  content: Uint8Array;
  entropy: Readonly<EntropyState>;
}

/** Parsed dictionaries, each with a copy of its header, which shows whether the caller has since reused the array. */
const parsed = new WeakMap<Uint8Array, { header: Uint8Array; dictionary: Dictionary }>();

function isUnchanged(bytes: Uint8Array, header: Uint8Array, { content }: Dictionary): boolean {
  for (let index = 0; index < header.length; index++) if (bytes[index] !== header[index]) return false;
  return header.length + content.length === bytes.length;
}

/** Anything that does not start with the dictionary magic is plain content. An array is parsed only once. */
export function parseDictionary(bytes: Uint8Array, kind: 'auto' | 'raw' = 'auto'): Dictionary {
  if (
    kind === 'raw' ||
    bytes.length < MAGIC_AND_ID_BYTES ||
    readLittleEndian(bytes, 0, 4) !== DICTIONARY_MAGIC
  ) {
    return { id: 0, content: bytes, entropy: INITIAL_ENTROPY_STATE };
  }
  const known = parsed.get(bytes);
  if (known && isUnchanged(bytes, known.header, known.dictionary)) return known.dictionary;
  try {
    const dictionary = parseTrained(bytes);
    parsed.set(bytes, {
      header: new Uint8Array(bytes.subarray(0, bytes.length - dictionary.content.length)),
      dictionary,
    });
    return dictionary;
  } catch (error) {
    throw error instanceof CodecError ? damagedDictionary(error) : error;
  }
}

/** `fault` has its place in the dictionary, not in the file. */
export function damagedDictionary(fault: CodecError): CodecError {
  const place = `byte ${Math.floor((fault.bitOffset ?? 0) / 8)}`;
  return new CodecError(
    'dictionary',
    `The dictionary is damaged at its ${place}. ${fault.reason}. If it is plain content, set dictionaryKind to "raw"`,
  );
}

function parseTrained(bytes: Uint8Array): Dictionary {
  const bits = new BitReader(bytes, 0, 'the dictionary');
  bits.skip(MAGIC_AND_ID_BYTES * 8, 'The ID');
  const huffman = Workspace.borrow((workspace) => readHuffmanCode(bits, workspace));
  const readTable = ({ name, baselines, maxAccuracyLog }: SequenceAlphabet): Distribution => ({
    ...readDistribution(bits, name, baselines.length, maxAccuracyLog),
    origin: 'dictionary',
  });
  const [offsets, matchLengths, literalLengths] = [OFFSETS, MATCH_LENGTHS, LITERAL_LENGTHS].map(readTable);
  const repeatOffsets = readRepeatOffsets(bits);
  const content = bits.rest('the content').bytes;
  return {
    id: readLittleEndian(bytes, 4, 4),
    content,
    entropy: {
      huffman: { ...huffman, origin: 'dictionary' },
      distributions: [literalLengths, offsets, matchLengths],
      repeatOffsets,
    },
  };
}

/** The three that come just before the content, which is the rest of `bits`. */
export function readRepeatOffsets(bits: BitReader): number[] {
  const stored = bits.section(12, 'the repeat offsets');
  const contentBytes = bits.bitsLeft / 8;
  return [0, 4, 8].map((position) => {
    const offset = readLittleEndian(stored.bytes, position, 4);
    if (offset >= 1 && offset <= contentBytes) return offset;
    throw new CodecError(
      'corrupt',
      `A repeat offset is ${offset}, but must be from 1 to ${contentBytes}`,
      stored.startBit + position * 8,
    );
  });
}

/**
 * The dictionary for a frame. A frame without an ID may still have been made with one, so it gets the only
 * dictionary given or, among several, the first that has no ID either.
 */
export function chooseDictionary<Candidate extends { id: number }>(
  dictionaries: readonly Candidate[],
  id: number,
  idBit: number,
): Candidate | undefined {
  const match = dictionaries.find((dictionary) => dictionary.id === id);
  if (match) return match;
  if (id === 0) return dictionaries.length === 1 ? dictionaries[0] : undefined;
  const given = dictionaries.map((dictionary) =>
    dictionary.id === 0 ? 'plain content with no ID' : `ID ${dictionary.id}`,
  );
  const instead = given.length === 0 ? 'none was given' : `was given ${given.join(', ')}`;
  throw new CodecError('dictionary', `The frame needs the dictionary with ID ${id}, but ${instead}`, idBit);
}
