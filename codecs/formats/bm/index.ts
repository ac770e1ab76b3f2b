/** The public API of `bitlens/bm`. */
import type { OutputBytes } from '../../core/bytes.ts';
import { bytesArgument, optionsArgument } from '../../core/options.ts';
import { writeSections } from './encode.ts';
import { buildTable, loadTable, saveTable, type BlockTable } from './table.ts';

/** Compresses any number of inputs against one dictionary, which is hashed once and must not change afterwards. */
export class BmCompressor {
  readonly #dictionary: Uint8Array;
  readonly #table: BlockTable;

  /** With `table`, from `saveTable` or from the original's `SerializeDictionary`, nothing is hashed. */
  constructor(dictionary: Uint8Array, options: { table?: Uint8Array } = {}) {
    this.#dictionary = bytesArgument('dictionary', dictionary);
    const { table } = optionsArgument(options);
    this.#table =
      table === undefined
        ? buildTable(this.#dictionary)
        : loadTable(bytesArgument('table', table), dictionary.length);
  }

  compress(data: Uint8Array): OutputBytes {
    return writeSections(bytesArgument('data', data), this.#dictionary, this.#table).slice();
  }

  /** The hash table, without the dictionary's bytes. */
  saveTable(): OutputBytes {
    return saveTable(this.#table);
  }
}
