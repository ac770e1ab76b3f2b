import { MiB } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { presetDictionaryBytes } from '../lzma/presets.ts';
import { CHECK_IDS } from './constants.ts';

/** Smaller blocks would cost the fast levels several percent of their ratio. */
const SMALLEST_BLOCK_BYTES = 8 * MiB;

export function checkNameOf({ check = 'crc64', checksum }: Settings): keyof typeof CHECK_IDS {
  return checksum === false ? 'none' : (check as keyof typeof CHECK_IDS);
}

export const checkIdOf = (settings: Settings): number => CHECK_IDS[checkNameOf(settings)];

/** Three dictionaries, as the xz tool takes when it has threads. */
export function blockBytesOf({ level }: Settings): number {
  return Math.max(3 * presetDictionaryBytes(level), SMALLEST_BLOCK_BYTES);
}
