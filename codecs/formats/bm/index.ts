/** The public API of `bitlens/bm`. */
import { bytesArgument } from '../../core/options.ts';
import { writeSections } from './encode.ts';
import { buildTable, loadTable, saveTable, type BlockTable } from './table.ts';

/** Compresses any number of inputs against one dictionary, which is hashed once and must not change afterwards. */
export class BmCompressor {
  readonly #dictionary: Uint8Array;
  readonly #table: BlockTable;

  /** With `table`, from `saveTable` or from the original's `SerializeDictionary`, nothing is hashed. */
  constructor(dictionary: Uint8Array, options: { table?: Uint8Array } = {}) {
    this.#dictionary = bytesArgument('dictionary', dictionary);
    this.#table =
      options.table === undefined
        ? buildTable(this.#dictionary)
        : loadTable(bytesArgument('table', options.table), dictionary.length);
  }

  compress(data: Uint8Array): Uint8Array {
    return writeSections(bytesArgument('data', data), this.#dictionary, this.#table).slice();
  }

  /** The hash table, without the dictionary's bytes. */
  saveTable(): Uint8Array {
    return saveTable(this.#table);
  }
}
