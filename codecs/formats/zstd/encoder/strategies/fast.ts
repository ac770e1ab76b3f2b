import type { Strategy } from './strategy.ts';

export const fast: Strategy = {
  tableBytes: ({ hashLog }) => 4 << hashLog,

  index({ kernel, parameters, tables }, start, end) {
    kernel.exports.fillTaggedTable(tables, parameters.hashLog, parameters.minMatch, start, end);
  },

  parse({ kernel: { exports }, parameters, tables }, start, end, sequence) {
    return exports.parseFast(
      sequence,
      start,
      end,
      tables,
      parameters.hashLog,
      parameters.minMatch,
      2 + parameters.targetLength,
    );
  },

  undo({ kernel, parameters, tables }, snapshot, start, end) {
    kernel.exports.undoTaggedTable(tables, snapshot, parameters.hashLog, parameters.minMatch, start, end);
  },

  slide({ kernel, parameters, tables }, shiftBytes) {
    kernel.exports.slideTaggedTable(tables, fast.tableBytes(parameters), shiftBytes);
  },
};
