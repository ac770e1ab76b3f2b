/** liblzma's presets, which xz, lzma and lzip share. */
import type { OptionSpec } from '../../core/format.ts';
import { levelRange, type Levels } from '../../core/levels.ts';

export const PRESET_LEVELS: Levels = {
  values: levelRange(0, 9),
  named: { fastest: 0, fast: 1, default: 6, small: 7, smallest: 9 },
};

export const EXTREME_OPTION: OptionSpec = {
  key: 'extreme',
  label: 'Extreme',
  help: 'Searches longer at the same level, for output that is usually a little smaller.',
  type: 'boolean',
  default: false,
  appliesTo: 'encode',
  advanced: true,
};

const DICTIONARY_LOGS = [18, 20, 21, 22, 22, 23, 23, 24, 25, 26];

export const presetDictionaryBytes = (preset: number): number => 2 ** DICTIONARY_LOGS[preset];

/**
 * Presets 6 to 9 differ only in their dictionary, and the encoder takes ten times that in memory. A dictionary larger
 * than the input finds nothing more, so this picks the lowest of them that holds it.
 */
export function presetFor(level: number, inputBytes = Infinity): number {
  let preset = Math.min(level, 6);
  while (preset < level && inputBytes > presetDictionaryBytes(preset)) preset++;
  return preset;
}
