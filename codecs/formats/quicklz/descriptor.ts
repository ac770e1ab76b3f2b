import { RECOVER_OPTION } from '../../core/common-options.ts';
import type { FormatDescriptor } from '../../core/format.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';

export const quicklz: FormatDescriptor = {
  id: 'quicklz',
  name: 'QuickLZ',
  summary: 'One QuickLZ 1.5.0 packet at level 1 or 3, as games and databases embed it.',
  colour: '#2f93b8',
  magics: [],
  extensions: { '.qlz': '' },
  levels: { values: [1, 3], named: { fastest: 1, fast: 1, default: 1, small: 3, smallest: 3 } },
  options: [RECOVER_OPTION],
  wholeInputLimits: WHOLE_INPUT_LIMITS,
  loadEncoder: async () => (await import('./encode.ts')).encode,
  loadDecoder: async () => (await import('./decode.ts')).decode,
};
