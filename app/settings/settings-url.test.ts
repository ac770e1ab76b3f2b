import { expect, it } from 'vitest';
import { parseSettings, writeSettings } from './settings-url.ts';

const parse = (text) => parseSettings(new URLSearchParams(text));

it.each([
  '',
  'format=__proto__&level=constructor',
  'level=0&option.checksum=maybe',
  'level=1e0&option.dictionary=x&%%',
])('falls back to the defaults for %j', (text) =>
  expect(parse(text)).toEqual({ format: 'zstd', level: 3, options: {} }),
);

it('reads back what it wrote, without files, and leaves other parameters alone', () => {
  const parameters = new URLSearchParams('screen=compress&option.old=1');
  writeSettings(
    { format: 'lz4', level: 9, options: { checksum: false, dictionary: new Blob(['a']) } },
    parameters,
  );
  expect(String(parameters)).toBe('screen=compress&format=lz4&level=9&option.checksum=false');
  expect(parse(parameters)).toEqual({ format: 'lz4', level: 9, options: { checksum: false } });
});
