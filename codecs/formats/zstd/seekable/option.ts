import type { OptionSpec } from '../../../core/format.ts';
import { GiB } from '../../../core/limits.ts';

export const SEEKABLE_OPTION: OptionSpec = {
  key: 'seekableFrameSize',
  label: 'Seekable frame size',
  help: 'Cuts the input into frames of this many bytes and adds a seek table, so that any range can be read alone.',
  type: 'integer',
  min: 1,
  max: GiB,
  appliesTo: 'encode',
  advanced: true,
};
