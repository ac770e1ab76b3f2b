export { readCodeLengths, startCodeLengths } from './code-lengths.ts';
export { buildTable } from './table.ts';
export { decode, readToken } from './tokens.ts';
