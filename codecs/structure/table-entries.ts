/** An entry names one row of one table in a single number: the table's handle plus the row. */
const ROWS_PER_TABLE = 2 ** 32;

export function handleOfTable(ordinal: number): number {
  return ordinal * ROWS_PER_TABLE;
}

export function splitEntry(entry: number): { handle: number; row: number } {
  const row = entry % ROWS_PER_TABLE;
  return { handle: entry - row, row };
}
