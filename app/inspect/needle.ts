import type { Search } from '../../workers/inspect/search.ts';

/** `hex`, or the encoding of the text that is searched. */
export type Spelling = string;

/** The bytes that a query stands for. Undefined if it should be hex and is not. */
export function needleOf(query: string, spelling: Spelling): Omit<Search, 'output'> | undefined {
  if (spelling === 'hex') {
    const digits = query.replace(/0x|\s/gi, '');
    if (!/^([\da-f]{2})*$/i.test(digits)) return undefined;
    const needle = Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
    return { needle, ignoresCase: false };
  }
  const ignoresCase = query === query.toLowerCase();
  if (!spelling.startsWith('utf-16')) return { needle: new TextEncoder().encode(query), ignoresCase };
  const units = new DataView(new ArrayBuffer(2 * query.length));
  for (let index = 0; index < query.length; index++)
    units.setUint16(2 * index, query.charCodeAt(index), spelling === 'utf-16le');
  // Half of a wide character can look like a letter, which must not be folded.
  return { needle: new Uint8Array(units.buffer), ignoresCase: ignoresCase && /^[ -~]*$/.test(query) };
}
