import type { Search, Strategy } from './strategy.ts';

const LONG_HASHED_BYTES = 8;

/** It follows the long table. */
function shortTableOf({ tables, parameters }: Search): number {
  return tables + (4 << parameters.hashLog);
}

export const doubleFast: Strategy = {
  tableBytes: ({ hashLog, chainLog }) => (4 << hashLog) + (4 << chainLog),

  index(search, start, end) {
    const { kernel, parameters, tables } = search;
    kernel.exports.fillTaggedTable(tables, parameters.hashLog, LONG_HASHED_BYTES, start, end);
    kernel.exports.fillTaggedTable(
      shortTableOf(search),
      parameters.chainLog,
      parameters.minMatch,
      start,
      end,
    );
  },

  parse({ kernel, parameters, tables }, start, end, sequence) {
    return kernel.exports.parseDoubleFast(
      sequence,
      start,
      end,
      tables,
      parameters.hashLog,
      parameters.chainLog,
      parameters.minMatch,
    );
  },

  undo(search, snapshot, start, end) {
    const { kernel, parameters, tables } = search;
    const shortTable = shortTableOf(search);
    const { undoTaggedTable } = kernel.exports;
    undoTaggedTable(tables, snapshot, parameters.hashLog, LONG_HASHED_BYTES, start, end);
    undoTaggedTable(
      shortTable,
      snapshot + shortTable - tables,
      parameters.chainLog,
      parameters.minMatch,
      start,
      end,
    );
  },

  slide({ kernel, parameters, tables }, shiftBytes) {
    kernel.exports.slideTaggedTable(tables, doubleFast.tableBytes(parameters), shiftBytes);
  },
};
