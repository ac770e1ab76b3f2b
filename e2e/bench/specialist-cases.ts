/** The plain-TypeScript formats as the benchmark runs them. */
import type { FormatId } from '../../codecs/core/format-id.ts';
import type { Options } from '../../codecs/core/options.ts';

const NEWLINE = 0x0a;
const EDIT_SPACING_BYTES = 4096;

export interface Case {
  name: string;
  format: FormatId;
  options?: Options;
  note?: string;
}

export const CASES: Case[] = [
  { name: 'dcl', format: 'dcl' },
  { name: 'lzss', format: 'lzss' },
  {
    name: 'bm',
    format: 'bm',
    note: 'The dictionary is the piece with one byte in 4096 changed, and is hashed in every run.',
  },
  { name: 'seg', format: 'seg', note: 'The last byte of each piece is made a newline.' },
  { name: 'lzf', format: 'lzf' },
  { name: 'lzf-block', format: 'lzf-block' },
  { name: 'quicklz level 1', format: 'quicklz', options: { level: 1 } },
  { name: 'quicklz level 3', format: 'quicklz', options: { level: 3 } },
];

export function inputFor({ format }: Case, piece: Uint8Array): Uint8Array {
  return format === 'seg' ? piece.with(-1, NEWLINE) : piece;
}

export function optionsFor({ format, options }: Case, input: Uint8Array): Options {
  return format === 'bm' ? { dictionary: edited(input) } : { ...options };
}

function edited(piece: Uint8Array): Uint8Array {
  return piece.map((byte, index) => (index % EDIT_SPACING_BYTES === 0 ? ~byte : byte));
}
