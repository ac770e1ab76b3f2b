import { describe, expect, it } from 'vitest';
import { resolveSettings } from '../../core/resolve-settings.ts';
import { encodeWith } from '../../testing/coders.ts';
import { lacksTool, runTool } from '../../testing/tools.ts';
import { zstd } from './descriptor.ts';

function commandFor(direction, options, files = {}) {
  const settings = resolveSettings(zstd, direction, options);
  return zstd.command(direction, settings, { input: 'in', output: 'out', ...files })?.arguments;
}

describe('the zstd command line', () => {
  it.each([
    ['encode', {}, {}, 'zstd -3 in -o out'],
    ['encode', { level: -5, checksum: false }, {}, 'zstd --fast=5 --no-check in -o out'],
    ['encode', { contentSize: false }, {}, 'zstd -3 --no-content-size in -o out'],
    ['decode', {}, { dictionary: 'words' }, 'zstd -d -D words in -o out'],
    [
      'decode',
      { dictionaryKind: 'raw' },
      { dictionary: 'old' },
      'zstd -d --long=31 --patch-from=old in -o out',
    ],
    ['encode', { dictionaryKind: 'raw' }, { dictionary: 'old' }, 'zstd -3 --patch-from=old in -o out'],
    ['encode', { dictionaryId: false }, { dictionary: 'words' }, 'zstd -3 --no-dictID -D words in -o out'],
    ['encode', { jobSize: 1048576 }, {}, 'zstd -3 -B1048576 in -o out'],
    ['encode', { longDistance: true }, {}, 'zstd -3 --long=27 in -o out'],
    ['encode', { minMatch: 6, strategy: 'fast' }, {}, 'zstd -3 --zstd=mml=6,strat=1 in -o out'],
  ])('to %s with %o and %o', (direction, options, files, expected) => {
    expect(commandFor(direction, options, files).join(' ')).toBe(expected);
  });

  it.each([
    ['encode', { magicless: true }],
    ['decode', { magicless: true }],
    ['encode', { blockSize: 4096 }],
  ])('is not given to %s with %o, which the tool cannot do', (direction, options) => {
    expect(commandFor(direction, options)).toBeUndefined();
  });

  it.skipIf(lacksTool('zstd')).each([
    { level: zstd.levels.values.at(-1), lowMemory: true },
    {
      longDistance: true,
      windowLog: 12,
      hashLog: 9,
      chainLog: 8,
      searchLog: 2,
      minMatch: 5,
      targetLength: 9,
    },
    { windowLog: 15, strategy: 'fast', checksum: false, contentSize: false },
  ])('makes the tool write the same frame header as we do with %o', async (options) => {
    const data = new Uint8Array(3 << 20);
    const [tool, ...toolArguments] = commandFor('encode', options);
    const theirs = runTool(tool, [...toolArguments, '--stdout'], undefined, { in: data });
    expect(theirs.subarray(0, 6)).toEqual((await encodeWith(zstd, data, options)).subarray(0, 6));
  });
});
