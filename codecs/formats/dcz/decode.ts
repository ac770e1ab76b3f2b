/** Dictionary-Compressed Zstandard, RFC 9842 §5: a header that names the dictionary, then zstd frames. */
import { hexOfBytes } from '../../core/byte-text.ts';
import { startsWith } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import { CodecError } from '../../core/errors.ts';
import { describeBytes } from '../../core/units.ts';
import { citeRfc, partDefiners } from '../../structure/part-types.ts';
import { decodeFrames } from '../zstd/decode.ts';
import { parseDictionary } from '../zstd/dictionary.ts';
import { hashIn, hashOf } from './dictionary-ids.ts';
import { DCZ_MAGIC, HEADER_BYTES } from './magic.ts';
import { windowLimitFor } from './window-limit.ts';

const HASH_BIT = DCZ_MAGIC.length * 8;
const { part, field, magic } = partDefiners(citeRfc(9842));
const HEADER = part('dcz header', '5', 'A skippable frame, so that any zstd decoder passes over it.');
const MAGIC = magic('Magic number', '5', 'A skippable frame’s magic and its size, 32.');
const HASH = field(
  'Dictionary hash',
  'checksum',
  '5',
  'The SHA-256 of the dictionary, which a browser sends in Available-Dictionary.',
);

export const decode: Coder = function* (input, settings, trace) {
  const header = yield* input.read(HEADER_BYTES, 'the dcz header');
  trace?.open(HEADER);
  trace?.field(MAGIC, 0, HASH_BIT, hexOfBytes(header.subarray(0, DCZ_MAGIC.length)));
  if (!startsWith(header, DCZ_MAGIC))
    throw new CodecError('corrupt', 'This does not start with the magic number of dcz', 0);
  const wanted = hashIn(header);
  trace?.field(HASH, HASH_BIT, HEADER_BYTES * 8, wanted);
  const given = settings.dictionaries;
  const dictionary = [...given, new Uint8Array(0)].find((each) => hashOf(each) === wanted);
  if (!dictionary) {
    const instead = given.length === 0 ? 'none was given' : `was given ${given.map(hashOf).join(', ')}`;
    throw new CodecError(
      'dictionary',
      `The file needs the dictionary with the SHA-256 ${wanted}, but ${instead}`,
      HASH_BIT,
    );
  }
  trace?.close();
  yield* input.need(1, 'the zstd stream');
  const dictionaries = dictionary.length > 0 ? [parseDictionary(dictionary, 'raw')] : [];
  const mostBytes = windowLimitFor(dictionary.length);
  const message = `The window is over the ${describeBytes(mostBytes)} that RFC 9842 §5 allows with this dictionary, so a browser may refuse the file.`;
  yield* decodeFrames(
    input,
    { ...settings, magicless: false },
    { dictionaries, windowRule: { mostBytes, message } },
    trace,
  );
};
