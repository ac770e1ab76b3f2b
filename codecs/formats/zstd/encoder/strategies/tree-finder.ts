/**
 * What the strategies that search a binary tree share. Their tables hold the price model's weights and then the tree,
 * and their scratch starts with the match lists.
 */
import {
  FINDER_HEADER_BYTES,
  LISTED_MATCH_BYTES,
  MEAN_LISTED_MATCHES,
  SPARE_LISTED_MATCHES,
} from '../../../../lz/kernels/layout.ts';
import { TALLY_BYTES } from '../kernels/layout.ts';
import { blockBytesOf, type Parameters } from '../parameters.ts';
import { NO_SEQUENCES, type Search, type Strategy } from './strategy.ts';

const MAX_TRIPLE_LOG = 17;
const FEWEST_HASHED_BYTES = 4;

function tripleLogOf({ minMatch, windowLog }: Parameters): number {
  return minMatch === 3 ? Math.min(windowLog, MAX_TRIPLE_LOG) : 0;
}

/** All but the nodes, which are written before they are read. */
function clearedBytes(parameters: Parameters): number {
  const tripleLog = tripleLogOf(parameters);
  return TALLY_BYTES + FINDER_HEADER_BYTES + (4 << parameters.hashLog) + (tripleLog && 4 << tripleLog);
}

function tableBytes(parameters: Parameters): number {
  return clearedBytes(parameters) + (4 << parameters.chainLog);
}

function selectTree({ kernel, parameters, tables }: Search): void {
  kernel.exports.selectTree(
    tables + TALLY_BYTES,
    parameters.hashLog,
    tripleLogOf(parameters),
    parameters.chainLog - 1,
    Math.max(parameters.minMatch, FEWEST_HASHED_BYTES),
    1 << parameters.searchLog,
  );
}

/** A multiple of 64. */
export function matchListBytes(parameters: Parameters): number {
  const blockBytes = blockBytesOf(parameters);
  const addressBytes = 4 * blockBytes + 64;
  return addressBytes + (blockBytes * MEAN_LISTED_MATCHES + SPARE_LISTED_MATCHES) * LISTED_MATCH_BYTES;
}

export function listMatches(search: Search, start: number, end: number, known = NO_SEQUENCES): void {
  selectTree(search);
  search.kernel.exports.listMatches(search.scratch, start, end, known.first, known.end);
}

export const treeFinder: Pick<Strategy, 'tableBytes' | 'clearedBytes' | 'index' | 'slide'> = {
  tableBytes,
  clearedBytes,

  index(search, start, end) {
    selectTree(search);
    search.kernel.exports.fillTree(start, end);
  },

  slide({ kernel, parameters, tables }, shiftBytes) {
    kernel.exports.slideTree(tables + TALLY_BYTES, tables + tableBytes(parameters), shiftBytes);
  },
};
