import { CodecError, count } from '../../core/errors.ts';
import { BAD_DISTANCE_CODE, BAD_LITERAL_CODE, NEEDS_INPUT, OUTPUT, TOKENS } from './kernels/layout.ts';
import type { BitInput } from './bit-input.ts';
import { totalBitsOf, valueOf } from './workspace.ts';

export const STORED_DATA = 'a stored block';

/** The error for a kernel's status. `source` is at the start of the token, whose words lie at `token`. */
export function tokenFault(status: number, source: BitInput, token = TOKENS / 4): CodecError {
  if (status === NEEDS_INPUT) return source.truncated('a compressed block');
  const { words, output } = source.workspace;
  const [entry, , distanceEntry, distance] = words.subarray(token, token + 4);
  if (status === BAD_LITERAL_CODE) return badCode('literal/length', valueOf(entry), source.bitOffset);
  const distanceBit = source.bitOffset + totalBitsOf(entry);
  if (status === BAD_DISTANCE_CODE) return badCode('distance', valueOf(distanceEntry), distanceBit);
  const reason = `A match has a distance of ${distance}, but the history holds only ${count(output - OUTPUT, 'byte')}. The data is damaged or needs a dictionary`;
  return new CodecError('corrupt', reason, distanceBit);
}

function badCode(name: string, symbol: number, bitOffset: number): CodecError {
  const reason =
    symbol === 0
      ? `These bits are none of the block's ${name} codes`
      : `The ${name} symbol ${symbol} is reserved`;
  return new CodecError('corrupt', reason, bitOffset);
}
