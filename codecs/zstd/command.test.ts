import { describe, expect, it } from 'vitest';
import { resolveSettings } from '../core/options.ts';
import { encodeWith, expectSameBytes } from '../testing/coders.ts';
import { wordy } from '../testing/data.ts';
import { lacksTool, runTool } from '../testing/tools.ts';
import { zstd } from './descriptor.ts';

function commandFor(direction, options, files = {}) {
  const settings = resolveSettings(zstd, direction, options);
  return zstd.command(direction, settings, { input: 'in', output: 'out', ...files }).arguments;
}

describe('the zstd command line', () => {
  it.each([
    ['encode', {}, {}, 'zstd -3 in -o out'],
    ['encode', { level: -5, checksum: false }, {}, 'zstd --fast=5 --no-check in -o out'],
    ['encode', { contentSize: false }, { input: '-f' }, 'zstd -3 --no-content-size ./-f -o out'],
    ['decode', {}, { dictionary: 'words' }, 'zstd -d -D words in -o out'],
    ['decode', { dictionaryKind: 'raw' }, { dictionary: 'old' }, 'zstd -d --patch-from=old in -o out'],
  ])('to %s with %o and %o', (direction, options, files, expected) => {
    expect(commandFor(direction, options, files).join(' ')).toBe(expected);
  });

  it.skipIf(lacksTool('zstd'))('is accepted by the tool', async () => {
    const data = wordy(1000);
    const [tool, ...toolArguments] = commandFor('decode', { checksum: false }, { input: '-a.zst' });
    const files = { '-a.zst': await encodeWith(zstd, data) };
    expectSameBytes(runTool(tool, [...toolArguments, '--stdout'], undefined, files), data);
  });
});
