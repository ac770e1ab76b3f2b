/**
 * Chooses phrases by the original's rules: long runs first, then the reference that gains the most bits over literals,
 * put off by one or two literals if a later one gains more.
 */
import type { MsbWriter } from '../../bits/bit-writer.ts';
import { commonLength } from '../../lz/match.ts';
import { isReserved, LONG, MAX_MATCH_BYTES, SHORT, type ReferenceKind } from './constants.ts';
import type { DictionaryFinder, InputFinder } from './finders.ts';

const MIN_RUN_BYTES = 160;
const MIN_SHORT_BYTES = 4;
const MIN_LONG_BYTES = 5;

interface Reference {
  kind: ReferenceKind;
  length: number;
  distance: number;
  gainBits: number;
}

const NO_REFERENCE: Reference = { kind: LONG, length: 0, distance: 0, gainBits: -Infinity };

function reference(kind: ReferenceKind, length: number, distance: number): Reference {
  return length === 0
    ? NO_REFERENCE
    : { kind, length, distance, gainBits: 8 * length - 16 - kind.distanceBits };
}

export class Parser {
  /** The latest searches, by position modulo 4, so that looking ahead never sends a finder backwards. */
  private readonly searchedPositions = [-1, -1, -1, -1];
  private readonly found = [NO_REFERENCE, NO_REFERENCE, NO_REFERENCE, NO_REFERENCE];
  private readonly data: Uint8Array;
  private readonly findInInput: InputFinder;
  private readonly dictionary: DictionaryFinder;
  private readonly bits: MsbWriter;

  constructor(data: Uint8Array, findInInput: InputFinder, dictionary: DictionaryFinder, bits: MsbWriter) {
    this.data = data;
    this.findInInput = findInInput;
    this.dictionary = dictionary;
    this.bits = bits;
  }

  /** Writes the data from `start` on. Returns false, part-way, at a reserved byte that no reference reaches. */
  writeFrom(start: number): boolean {
    const { data } = this;
    for (let position = start; position < data.length;) {
      const runBytes = 1 + commonLength(data, position, data, position + 1, this.maxLengthAt(position) - 1);
      const byteCount =
        runBytes >= MIN_RUN_BYTES ? this.writeRun(position, runBytes) : this.writePhrase(position);
      if (byteCount === 0) return false;
      position += byteCount;
    }
    return true;
  }

  /** Like the methods below, it returns how many bytes it covered. */
  private writeRun(position: number, runBytes: number): number {
    const { data, dictionary } = this;
    const byte = data[position];
    if (position > 0 && data[position - 1] === byte)
      return this.writeReference(reference(SHORT, runBytes, 1));
    if (isReserved(byte)) {
      const distance = dictionary.distanceTo(dictionary.offsetOfReserved(byte), position);
      if (distance > LONG.maxDistance) return this.writePhrase(position);
      this.writeReference(reference(LONG, 1, distance));
    } else {
      this.writeLiterals(position, 1);
    }
    return 1 + this.writeReference(reference(SHORT, runBytes - 1, 1));
  }

  private writePhrase(position: number): number {
    const { data } = this;
    const here = this.bestAt(position);
    if (isReserved(data[position])) return this.writeReference(here);
    if (here === NO_REFERENCE || this.bestAt(position + 1).gainBits > here.gainBits + 1)
      return this.writeLiterals(position, 1);
    if (!isReserved(data[position + 1]) && this.bestAt(position + 2).gainBits > here.gainBits + 2)
      return this.writeLiterals(position, 2);
    return this.writeReference(here);
  }

  private writeLiterals(position: number, byteCount: number): number {
    for (let index = 0; index < byteCount; index++) this.bits.write(this.data[position + index], 8);
    return byteCount;
  }

  private writeReference({ kind, length, distance }: Reference): number {
    if (length === 0) return 0;
    this.bits.write((kind.symbol << 8) | (length - 1), 16);
    this.bits.write(distance - 1, kind.distanceBits);
    return length;
  }

  private bestAt(position: number): Reference {
    const slot = position & 3;
    if (this.searchedPositions[slot] !== position) {
      this.searchedPositions[slot] = position;
      this.found[slot] = this.search(position);
    }
    return this.found[slot];
  }

  private search(position: number): Reference {
    const { data, dictionary } = this;
    const maxLength = this.maxLengthAt(position);
    const takesAnyLength = isReserved(data[position]);
    const near = this.findInInput(SHORT, position, takesAnyLength ? 1 : MIN_SHORT_BYTES, maxLength);
    const short = reference(SHORT, near.length, position - near.source);
    if (short.length === maxLength) return short;
    const minLength = takesAnyLength ? 1 : MIN_LONG_BYTES;
    const far = this.findInInput(LONG, position, minLength, maxLength);
    let long = reference(LONG, far.length, position - far.source);
    const lengthToBeat = Math.max(minLength, long.length + 1);
    if (lengthToBeat <= Math.min(maxLength, dictionary.bytes.length)) {
      const { length, source } = dictionary.find(data, position, lengthToBeat, maxLength);
      if (length > 0) long = reference(LONG, length, dictionary.distanceTo(source, position));
    }
    return short.gainBits > long.gainBits ? short : long;
  }

  private maxLengthAt(position: number): number {
    return Math.min(MAX_MATCH_BYTES, this.data.length - position);
  }
}
