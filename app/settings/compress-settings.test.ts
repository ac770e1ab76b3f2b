import { expect, it, onTestFinished, vi } from 'vitest';
import {
  changeSettings,
  compressSettings,
  setFormat,
  setOption,
  useCompressSettings,
} from './compress-settings.ts';

const parse = (text) => compressSettings.parse(new URLSearchParams(text));

it.each([
  '',
  'format=__proto__&level=constructor',
  'level=0&option.checksum=maybe',
  'level=1e0&option.dictionary=x&%%',
])('falls back to the defaults for %j', (text) =>
  expect(parse(text)).toEqual({ format: 'zstd', level: 3, options: {} }),
);

it('reads back what it wrote, without files, and leaves other parameters alone', () => {
  const location = { hash: '#screen=compress&option.old=1' };
  vi.stubGlobal('location', location);
  vi.stubGlobal('history', { replaceState: (_state, _title, hash) => (location.hash = hash) });
  onTestFinished(() => vi.unstubAllGlobals());
  changeSettings({ format: 'lz4', level: 9, options: { checksum: false, dictionary: new Blob(['a']) } });
  expect(location.hash).toBe('#screen=compress&format=lz4&level=9&option.checksum=false');
  expect(parse(location.hash.slice(1))).toEqual({ format: 'lz4', level: 9, options: { checksum: false } });
});

it('remembers the level, options and dictionary of each format', () => {
  const dictionary = new Blob(['a']);
  changeSettings({ format: 'zstd', level: 19, options: { checksum: false, dictionary } });
  setFormat('gzip');
  expect(useCompressSettings.getState()).toEqual({ format: 'gzip', level: 6, options: {} });
  changeSettings({ level: 1 });
  setFormat('zstd');
  expect(useCompressSettings.getState()).toMatchObject({ level: 19, options: { checksum: false } });
  expect(useCompressSettings.getState().options.dictionary).toBe(dictionary);
  setFormat('zlib');
  expect(useCompressSettings.getState().options.dictionary).toBe(dictionary);
  setOption('dictionary', undefined);
  setFormat('zstd');
  setFormat('zlib');
  expect(useCompressSettings.getState().options).toEqual({});
  setFormat('gzip');
  expect(useCompressSettings.getState().level).toBe(1);
});
