/** Options that several formats share, so that they read alike everywhere. */
import type { OptionSpec } from './format.ts';

export const DICTIONARY_OPTION: OptionSpec = {
  key: 'dictionary',
  label: 'Dictionary',
  help: 'Content that both sides know beforehand. The same file is needed to decompress.',
  type: 'bytes',
  appliesTo: 'both',
};

export const WRITE_CHECKSUM_OPTION: OptionSpec = {
  key: 'checksum',
  label: 'Checksum',
  help: 'Stores a checksum of the content, so that damage is noticed.',
  type: 'boolean',
  default: true,
  appliesTo: 'encode',
};

export const VERIFY_CHECKSUM_OPTION: OptionSpec = {
  key: 'checksum',
  label: 'Verify checksums',
  help: 'Turn this off to get the content of a file whose checksum is wrong.',
  type: 'boolean',
  default: true,
  appliesTo: 'decode',
};

export const RECOVER_OPTION: OptionSpec = {
  key: 'recover',
  label: 'Read on past stray bytes',
  help: 'Decodes any further stream that lies after the end, and says what was skipped to reach it.',
  type: 'boolean',
  default: false,
  isOnInApp: true,
  appliesTo: 'decode',
};
