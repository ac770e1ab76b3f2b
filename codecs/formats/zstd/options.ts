/** zstd's options. The ranges are those of the zstd tool on a 32-bit machine. */
import {
  DICTIONARY_OPTION,
  RECOVER_OPTION,
  VERIFY_CHECKSUM_OPTION,
  WRITE_CHECKSUM_OPTION,
} from '../../core/common-options.ts';
import type { OptionSpec } from '../../core/format.ts';
import { KiB } from '../../core/limits.ts';
import { MAX_BLOCK_BYTES, MIN_WINDOW_LOG } from './constants.ts';
import { MAX_WINDOW_LOG } from './encoder/frame-plan.ts';
import { MOST_JOB_BYTES } from './encoder/jobs.ts';
import { STRATEGY_NAMES } from './levels.ts';

function tuning(key: string, label: string, min: number, max: number, help: string): OptionSpec {
  return { key, label, help, type: 'integer', min, max, appliesTo: 'encode', advanced: true };
}

function toggle(key: string, label: string, isOn: boolean, help: string): OptionSpec {
  return { key, label, help, type: 'boolean', default: isOn, appliesTo: 'encode', advanced: true };
}

export const ZSTD_OPTIONS: readonly OptionSpec[] = [
  WRITE_CHECKSUM_OPTION,
  VERIFY_CHECKSUM_OPTION,
  RECOVER_OPTION,
  DICTIONARY_OPTION,
  {
    key: 'dictionaryKind',
    label: 'Dictionary kind',
    help: 'Choose plain content for the old file of a patch: all of it is then in reach, whatever it starts with.',
    type: 'choice',
    choices: [
      { value: 'auto', label: 'Detect' },
      { value: 'raw', label: 'Plain content (patch)' },
    ],
    default: 'auto',
    appliesTo: 'both',
    advanced: true,
  },
  toggle(
    'longDistance',
    'Long-distance matching',
    false,
    'Finds long repeats up to 128 MiB apart, or as far as the window log says; patches turn it on by themselves.',
  ),
  {
    key: 'strategy',
    label: 'Strategy',
    help: 'How matches are found and chosen, from the fastest way to the strongest.',
    type: 'choice',
    choices: STRATEGY_NAMES.map((name) => ({ value: name, label: name })),
    appliesTo: 'encode',
    advanced: true,
  },
  tuning(
    'windowLog',
    'Window log',
    MIN_WINDOW_LOG,
    MAX_WINDOW_LOG,
    'Matches reach back 2 to this power in bytes, and a decoder must keep as much in memory.',
  ),
  tuning(
    'hashLog',
    'Hash log',
    6,
    30,
    'The main table has 2 to this power entries; a larger one forgets fewer positions.',
  ),
  tuning(
    'chainLog',
    'Chain log',
    6,
    29,
    'The second table or the tree, where the strategy has one, has 2 to this power entries.',
  ),
  tuning(
    'searchLog',
    'Search log',
    1,
    29,
    'Each search tries up to 2 to this power candidates; more is slower and finds longer matches.',
  ),
  tuning(
    'minMatch',
    'Minimum match',
    3,
    7,
    'The length in bytes of the shortest match that is searched for; longer is faster.',
  ),
  tuning(
    'targetLength',
    'Target length',
    0,
    MAX_BLOCK_BYTES,
    'A match this long ends the search; for the fast strategy, it is how many positions are skipped.',
  ),
  tuning(
    'blockSize',
    'Block size',
    KiB,
    MAX_BLOCK_BYTES,
    'The most bytes in one block; smaller blocks can be decoded sooner, but each needs its own header.',
  ),
  tuning(
    'jobSize',
    'Job size',
    512 * KiB,
    MOST_JOB_BYTES,
    'The bytes that one worker takes at a time; smaller jobs keep more workers busy, but compress less well.',
  ),
  toggle(
    'contentSize',
    'Content size',
    true,
    'Stores the original size in the header when it is known, so that a decoder can set memory aside at once.',
  ),
  toggle(
    'dictionaryId',
    'Dictionary ID',
    true,
    'Stores the ID of a trained dictionary in up to 4 bytes, so that a decoder can tell which one it needs.',
  ),
  {
    ...toggle(
      'magicless',
      'Magicless',
      false,
      'The frame lacks its 4-byte magic number, so a decoder must be told both the format and this.',
    ),
    appliesTo: 'both',
  },
  toggle(
    'lowMemory',
    'Low memory',
    false,
    'Keeps the window and the tables small and uses one worker, at some cost in size.',
  ),
];
