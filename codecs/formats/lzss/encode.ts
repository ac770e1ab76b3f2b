import type { Coding } from '../../core/coding.ts';
import type { Input } from '../../core/input.ts';
import { notice } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import { LzssCompressor } from './compressor.ts';
import { MAX_INPUT_BYTES } from './constants.ts';

const FORCED_BYPASS =
  'The input is stored uncompressed (bypass): LZSS can write the bytes 0xFE and 0xFF only as references, and one of them has no earlier copy within 2 MiB';

export function* encode(input: Input, settings: Settings): Coding {
  const data = yield* input.readAll(MAX_INPUT_BYTES, 'Consensys LZSS');
  const compressor = new LzssCompressor({ dictionary: settings.dictionaries[0] });
  compressor.write(data);
  if (compressor.isBypassed) yield notice('not-compressed', FORCED_BYPASS);
  if (settings.bypass) compressor.considerBypass();
  yield compressor.bytes();
}
