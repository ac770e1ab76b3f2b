/** The original's phrase table: a row for each reference and for each unbroken run of literals. */
import type { ListTable } from '../../structure/tables.ts';

export const PHRASE_COLUMNS = [
  'type',
  'length',
  'start_decompressed (bytes)',
  'start_compressed (bits)',
  'reference_address',
];

/** Output positions count from the start of the augmented dictionary, and bits from the end of the header. */
export type Phrase = [
  type: 'literal' | 'short' | 'long',
  length: number,
  start: number,
  startBit: number,
  address: number,
];

const TYPES = ['literal', 'short', 'long'] as const;
const NUMBERS_PER_PHRASE = 5;

export class PhraseList {
  private readonly numbers: number[] = [];

  get length(): number {
    return this.numbers.length / NUMBERS_PER_PHRASE;
  }

  /** Returns its row. Literals after literals lengthen their run. */
  add(type: Phrase[0], length: number, start: number, startBit: number, distance = 0): number {
    const { numbers } = this;
    const last = numbers.length - NUMBERS_PER_PHRASE;
    if (type === 'literal' && last >= 0 && TYPES[numbers[last]] === type) numbers[last + 1] += length;
    else numbers.push(TYPES.indexOf(type), length, start, startBit, start - distance);
    return this.length - 1;
  }

  at(row: number): Phrase {
    const [type, length, start, startBit, address] = this.numbers.slice(
      row * NUMBERS_PER_PHRASE,
      (row + 1) * NUMBERS_PER_PHRASE,
    );
    return [TYPES[type], length, start, startBit, address];
  }

  asTable(): ListTable {
    return {
      type: 'list',
      title: 'Phrases',
      note: 'Starts and sources count from the start of the dictionary, and bits from the end of the header.',
      columns: ['Type', 'Length', 'Start', 'Start bit', 'Source'],
      rowCount: () => this.length,
      row: (index) => this.at(index),
    };
  }
}
