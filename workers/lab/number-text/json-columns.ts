/** The numbers in JSON or JSON Lines, as one column for each path that leads to some. */
import type { Column, Table } from './columns.ts';
import { isNumeral } from './numerals.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:\d[\d.]*(?:e[+-]?\d+)?|Infinity)|NaN/gi;
/** Marks a number that is carried through `JSON.parse` as a string, which keeps all its digits. */
const NUMBER_MARK = '\ue000';
const WIDEST_ROW = 32;

function parseValues(text: string): unknown {
  const quoted = text.replace(STRING_OR_NUMBER, (token) =>
    token[0] === '"' ? token : `"${NUMBER_MARK}${token}"`,
  );
  for (const json of [quoted, `[${quoted.trim().replace(/([\]}])\s*\n\s*(?=[[{])/g, '$1,')}]`]) {
    try {
      return JSON.parse(json);
    } catch {
      continue;
    }
  }
}

/** Undefined if the text is not JSON. */
export function readJsonTable(text: string): Table | undefined {
  const root = /^\s*[[{]/.test(text) ? parseValues(text) : undefined;
  if (root === undefined) return undefined;
  const byPath = new Map<string, Column>();
  const leaves: [Column, string][] = [];
  function visit(value: unknown, path: string, isElement: boolean): void {
    if (Array.isArray(value)) {
      const isRow = isElement && value.length <= WIDEST_ROW;
      value.forEach((each, index) => visit(each, isRow ? `${path}[${index}]` : path, true));
    } else if (value && typeof value === 'object') {
      for (const [key, each] of Object.entries(value)) visit(each, path ? `${path}.${key}` : key, false);
    } else {
      const column = byPath.get(path) ?? { name: path || 'The array', cells: [] };
      byPath.set(path, column);
      if (String(value).startsWith(NUMBER_MARK)) column.decimalMark = '.';
      const cell = String(value).replace(NUMBER_MARK, '').trim();
      column.cells.push(cell);
      leaves.push([column, cell]);
    }
  }
  visit(root, '', false);
  const numeric = [...byPath.values()].filter(
    ({ cells, decimalMark }) => decimalMark ?? cells.filter(isNumeral).length > cells.length / 2,
  );
  // A lone number beside an array, such as a count or a version, is not data.
  const repeated = numeric.filter(({ cells }) => cells.length > 1);
  const kept = new Set(repeated.length > 0 ? repeated : numeric);
  const all: Column = {
    name: 'All, in order',
    cells: leaves.flatMap(([column, cell]) => (kept.has(column) ? cell : [])),
    decimalMark: '.',
  };
  const hasAll = kept.size > repeated.length || kept.size > 1;
  return { columns: repeated, all: hasAll ? all : undefined, isList: repeated.length === 0, skippedRows: [] };
}
