/** Finds the columns of numbers in delimited text, around whatever titles, headers and totals it has. */
import Papa from 'papaparse';
import { isNumeral, type DecimalMark } from './numerals.ts';

export const SEPARATORS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ', none: '' };
export type Separator = keyof typeof SEPARATORS;

const SAMPLED_LINES = 2000;
const MOST_HEADER_ROWS = 8;
const MISSING = /^(|-+|\?|n\/?a|#n\/a|nan|null|none)$/i;
const TOTAL = /^(grand |sub)?(totals?|sum(me)?|mean|average|gesamt)\b/i;

export interface Column {
  /** Its header, or its place. */
  name: string;
  cells: string[];
  /** Where the syntax settles it. */
  decimalMark?: DecimalMark;
}

export interface Table {
  /** Those that hold numbers. */
  columns: Column[];
  /** Every cell of those, row by row, if there are several. */
  all?: Column;
  /** The rows are only a list that was wrapped. */
  isList: boolean;
  /** Undefined if it has a header of words. */
  hasNumericHeader?: boolean;
  /** Titles and totals. */
  skippedRows: string[];
}

function splitRows(text: string, separator: Separator): string[][] {
  // Papa Parse takes only one blank between cells, and always wants a delimiter.
  const rows =
    separator === 'space'
      ? text.split('\n').map((line) => line.trim().split(/[ \t]+/))
      : separator === 'none' && !text.includes('"')
        ? text.split('\n').map((line) => [line])
        : Papa.parse<string[]>(text, { delimiter: SEPARATORS[separator] || '\x1f', newline: '\n' }).data;
  // In place, and with no pattern for most cells: there can be millions.
  for (const row of rows) {
    for (let place = 0; place < row.length; place++) {
      const cell = row[place].trim();
      row[place] = cell[0] === '"' ? cell.replace(/^"(.*)"$/, '$1') : cell;
    }
  }
  return rows.filter((row) => row.some(Boolean));
}

/** Gathering the cells of every column would cost more than reading the chosen one. */
function lazyColumn(name: string, gather: () => string[]): Column {
  let cells: string[] | undefined;
  return {
    name,
    get cells() {
      return (cells ??= gather());
    },
  };
}

/** Without Excel's `sep=` line. A list in brackets, as a program prints it, becomes one row, and a list of lists several. */
export function tidy(text: string): string {
  const lines = text.replace(/\r\n?/g, '\n').replace(/^sep=.$/m, '');
  const list = /^(?:\w+\()?[[{]([^]*)[\]}]\)?;?$/.exec(lines.trim())?.[1];
  if (list === undefined || /\][^\s,[\]]|\] +[^\s[]/.test(list)) return lines;
  return list.replace(/\s+/g, ' ').replace(/\],?/g, '\n').replaceAll('[', '').replace(/, ?/g, ';');
}

export interface SeparatorGuess {
  separator: Separator;
  /** A line that is as good as one number as it is as several. */
  doubt?: string;
}

export function guessSeparator(text: string): SeparatorGuess {
  const sample = text.split('\n', SAMPLED_LINES).join('\n');
  const numbersIn = (rows: string[][]): number =>
    rows.filter((row) => row.length > 1 && row.some(isNumeral)).length;
  const lines = sample
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const singles = splitRows(sample, 'none').flat().filter(isNumeral);
  for (const separator of ['tab', 'semicolon', 'bar'] as const)
    if (numbersIn(splitRows(sample, separator)) > Math.max(singles.length, lines.length / 4))
      return { separator };

  const [byComma, bySpace] = [splitRows(sample, 'comma'), splitRows(sample, 'space')];
  const cleanRows = (rows: string[][]): number => numbersIn(rows.filter((row) => row.every(isNumeral)));
  const isSpaced = cleanRows(bySpace) > cleanRows(byComma) || numbersIn(byComma) < numbersIn(bySpace) / 2;
  const [separator, rows] = isSpaced ? (['space', bySpace] as const) : (['comma', byComma] as const);
  const data = rows.filter((row) => row.some(isNumeral));
  if (singles.length < data.length * 0.9) return { separator };

  // Nearly every line is one number too, such as "20,05" or "1 250".
  const cut = data.filter((row) => row.length > 1);
  const hasLeadingZero = cut.some((row) => row.slice(1).some((cell) => /^0\d/.test(cell)));
  const isRagged = cut.some((row) => row.length !== cut[0].length) || data.length - cut.length > 1;
  const header = rows[rows.indexOf(cut[0]) - 1];
  if (cut.length === 0 || cut.length < singles.length * 0.9 || isRagged) return { separator: 'none' };
  if (separator === 'comma' && header?.length === cut[0].length && !header.some(isNumeral))
    return { separator };
  return hasLeadingZero ? { separator: 'none' } : { separator, doubt: cut[0].join(SEPARATORS[separator]) };
}

/** A header such as "city,2023,2024". */
function isYears(cells: string[]): boolean {
  return (
    cells.length > 1 &&
    cells.every((cell, index) => /^(19|20)\d\d$/.test(cell) && +cell === +cells[0] + index)
  );
}

/** `hasNumericHeader` says that the first row with numbers names the columns. */
export function readTable(text: string, separator: Separator, hasNumericHeader?: boolean): Table {
  const rows = splitRows(text, separator);
  const sample = rows.slice(0, SAMPLED_LINES);
  const first = sample.findIndex((row) => row.some(isNumeral));
  const body = first < 0 ? [] : sample.slice(first);
  const filled = (row: string[]): string[] => row.filter(Boolean);
  const width = Math.max(0, ...body.map(({ length }) => length));
  const places = Array.from({ length: width }, (_, place) => place).filter((place) => {
    const cells = body.map((row) => row[place] ?? '').filter((cell) => !MISSING.test(cell));
    return cells.filter(isNumeral).length > cells.length / 2;
  });
  if (places.length === 0) return { columns: [], isList: false, skippedRows: [] };

  // A title may hold a number, such as a year, so a full row of words soon after it is still the header.
  const isHeader = (row: string[]): boolean =>
    !row.some(isNumeral) && places.every((place) => !MISSING.test(row[place] ?? ''));
  const isFull = (row: string[]): boolean => places.every((place) => isNumeral(row[place] ?? ''));
  const firstFull = rows.findIndex(isFull);
  const wordsRow = rows
    .slice(0, Math.max(first, Math.min(firstFull, first + MOST_HEADER_ROWS)))
    .findLastIndex(isHeader);
  const firstData = Math.max(first, wordsRow + 1);
  const looksLikeHeader =
    wordsRow < 0 && !isNumeral(rows[first][0]) && isYears(rows[first].filter(isNumeral));
  const isNamedByNumbers = firstData + 1 < rows.length && (hasNumericHeader ?? looksLikeHeader);
  const headerRow = isNamedByNumbers ? firstData : wordsRow;
  const start = Math.max(first, headerRow + 1);
  let end = rows.length;
  while (end > start + 1 && rows[end - 1].some((cell) => TOTAL.test(cell))) end--;
  const data = rows.slice(start, end);
  const skipped = [...rows.slice(0, start).filter((_, index) => index !== headerRow), ...rows.slice(end)];

  const columns = places.map((place) =>
    lazyColumn(rows[headerRow]?.[place] ?? `Column ${place + 1}`, () => data.map((row) => row[place] ?? '')),
  );
  const isRagged = filled(data[0]).length !== filled(data[data.length - 1]).length;
  const isList =
    data.length === 1 ||
    (headerRow < 0 &&
      isRagged &&
      data.slice(0, SAMPLED_LINES).every((row) => filled(row).every(isNumeral)) &&
      (places.length > 4 || data[0].at(-1) === ''));
  const allCells = (): string[] =>
    isList ? data.flatMap(filled) : data.flatMap((row) => places.map((place) => row[place] ?? ''));
  return {
    columns: data.length === 1 && columns.length > 1 ? [] : columns,
    all: columns.length > 1 ? lazyColumn('All, row by row', allCells) : undefined,
    isList,
    hasNumericHeader: wordsRow < 0 && data.length > 0 ? isNamedByNumbers : undefined,
    skippedRows: skipped.map((row) => filled(row).join(SEPARATORS[separator])),
  };
}
