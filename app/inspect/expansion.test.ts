import { expect, test } from 'vitest';
import { closeAt, NOTHING_OPEN, openAlong, pathOfRow, rowOfPath } from './expansion.ts';

const rowsOf = (tree) => Array.from({ length: tree.rowCount + 1 }, (_, row) => pathOfRow(tree, row));
const tree = openAlong(openAlong(NOTHING_OPEN, [2, 1], [4, 2, 1]), [0], [4, 1]);

test('rows and paths agree', () => {
  expect(rowsOf(tree)).toEqual([[], [0], [0, 0], [1], [2], [2, 0], [2, 1], [2, 1, 0], [3]]);
  expect(rowsOf(tree).map((path) => rowOfPath(tree, path))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
});

test('closing a node hides what is under it', () => {
  const closed = closeAt(tree, [2]);
  expect(rowsOf(closed)).toEqual([[], [0], [0, 0], [1], [2], [3]]);
  expect(rowOfPath(closed, [2, 1, 0])).toBe(4);
});

test('the last of fifty million rows is found without listing them', () => {
  expect(pathOfRow(openAlong(NOTHING_OPEN, [1], [3, 50_000_000]), 50_000_002)).toEqual([1, 49_999_999]);
});
