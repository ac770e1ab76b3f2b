export { buildTable } from './table.ts';
export { decode, readToken } from './tokens.ts';
