/** From text to the numbers of one column. Where the text could mean two things, the outcome is a question. */
import { withoutAsides } from '../asides.ts';
import { guessSeparator, readTable, tidy, type Column, type Separator, type Table } from './columns.ts';
import { readJsonTable } from './json-columns.ts';
import { parseNumeral, writeNumeral, type DecimalMark, type Numeral } from './numerals.ts';

const SAMPLED_CELLS = 20;
const MOST_LISTED_COLUMNS = 200;

/** Each is worked out from the text when it is left out. */
export interface TextChoices {
  separator?: Separator;
  /** A place in `columnNames`. */
  column?: number;
  decimalMark?: DecimalMark;
  /** The first row with numbers names the columns. */
  hasNumericHeader?: boolean;
}

export interface Question {
  text: string;
  answers: { label: string; choices: TextChoices }[];
}

export interface TextReading {
  /** As given or worked out. JSON has no separator, and plain integers have no decimal mark. */
  choices: TextChoices;
  columnNames: string[];
  numerals: Numeral[];
  /** Sentences on whatever was left out. */
  omissions: string[];
  question?: Question;
}

function quote(text: string): string {
  return `“${text.length > 40 ? `${text.slice(0, 40)}…` : text}”`;
}

function isRowNumber({ name, cells }: Column): boolean {
  const counts = cells
    .slice(0, SAMPLED_CELLS)
    .every((cell, index) => Number(cell) === Number(cells[0]) + index);
  return counts || /^(id|index)$/i.test(name);
}

const FULL_WIDTH_DIGITS = /[\uff0b-\uff19]/g;

export function readNumberText(saved: string, given: TextChoices): TextReading {
  const text = withoutAsides(saved).replace(FULL_WIDTH_DIGITS, (wide) => wide.normalize('NFKC'));
  const json = readJsonTable(text);
  if (json) return readColumn(json, { ...given, separator: undefined });
  const tidied = tidy(text);
  const { separator, doubt } = given.separator
    ? { separator: given.separator, doubt: undefined }
    : guessSeparator(tidied);
  if (!doubt)
    return readColumn(readTable(tidied, separator, given.hasNumericHeader), { ...given, separator });
  const question: Question = {
    text: `Is ${quote(doubt)} one number, or several?`,
    answers: [
      { label: 'One number on each line', choices: { separator: 'none' } },
      { label: `Columns, split at each ${separator}`, choices: { separator } },
    ],
  };
  return { choices: given, columnNames: [], numerals: [], omissions: [], question };
}

function readColumn(
  { columns, all, isList, hasNumericHeader, skippedRows }: Table,
  given: TextChoices,
): TextReading {
  const listed = [...columns.slice(0, MOST_LISTED_COLUMNS), ...(all ? [all] : [])];
  const likeliest = isList
    ? listed.length - 1
    : Math.max(
        0,
        listed.findIndex((each) => each !== all && !isRowNumber(each)),
      );
  const column = given.column !== undefined && given.column < listed.length ? given.column : likeliest;
  const cells = listed[column]?.cells ?? [];
  const { decimalMark, question } = settleDecimalMark(
    cells,
    given.decimalMark ?? listed[column]?.decimalMark,
  );
  const numerals: Numeral[] = [];
  const others: string[] = [];
  for (const cell of question ? [] : cells) {
    const numeral = parseNumeral(cell, decimalMark ?? '.');
    if (numeral) numerals.push(numeral);
    else others.push(cell);
  }
  const words = others.filter(Boolean);
  const omissions = [
    skippedRows.length > 0 && `Rows left out as titles or totals: ${some(skippedRows)}.`,
    words.length > 0 && `Cells left out as not numbers: ${some(words)}.`,
    others.length > words.length && `Empty cells left out: ${others.length - words.length}.`,
  ].filter((sentence) => sentence !== false);
  const columnNames = listed.map(({ name }) => name);
  return {
    choices: { ...given, column, decimalMark, hasNumericHeader },
    columnNames,
    numerals,
    omissions,
    question,
  };
}

function some(texts: string[]): string {
  return texts.slice(0, 3).map(quote).join(', ') + (texts.length > 3 ? ` and ${texts.length - 3} more` : '');
}

/** One cell that makes sense with only one mark, such as "0.125" or "1,5", settles it for the column. */
function settleDecimalMark(
  cells: string[],
  given?: DecimalMark,
): { decimalMark?: DecimalMark; question?: Question } {
  const marked = cells.filter((cell) => /[.,]/.test(cell));
  if (marked.length === 0) return {};
  if (given) return { decimalMark: given };
  let onlyPoint: string | undefined;
  let onlyComma: string | undefined;
  let doubt: Question | undefined;
  const ask = (text: string, point: string, comma: string): Question => ({
    text,
    answers: [
      { label: point, choices: { decimalMark: '.' } },
      { label: comma, choices: { decimalMark: ',' } },
    ],
  });
  const describe = (numeral: Numeral, cell: string, mark: DecimalMark): string =>
    `${writeNumeral(numeral)}: the ${cell.includes('.') ? 'point' : 'comma'} marks ${cell.includes(mark) ? 'decimals' : 'thousands'}`;
  for (const cell of marked) {
    // Once a mark is settled, only a cell that it does not fit has anything to add.
    if ((onlyPoint || onlyComma) && parseNumeral(cell, onlyPoint ? '.' : ',')) continue;
    const [point, comma] = [parseNumeral(cell, '.'), parseNumeral(cell, ',')];
    if (point && comma)
      doubt ??= ask(`What is ${quote(cell)}?`, describe(point, cell, '.'), describe(comma, cell, ','));
    else if (point) onlyPoint ??= cell;
    else if (comma) onlyComma ??= cell;
  }
  if (onlyPoint && onlyComma) {
    const text = `${quote(onlyPoint)} and ${quote(onlyComma)} are written in different ways. Which is the decimal mark? Cells that do not fit it are left out.`;
    return { question: ask(text, 'The point', 'The comma') };
  }
  return onlyPoint || onlyComma ? { decimalMark: onlyPoint ? '.' : ',' } : { question: doubt };
}
