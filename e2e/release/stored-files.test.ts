/** What release 1395114 wrote, and the levels and options that it took. Its files are never written again. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { BmCompressor } from '../../codecs/formats/bm/index.ts';
import { openSeekable } from '../../codecs/formats/zstd/index.ts';
import { compress, decompress, detect } from '../../codecs/index.ts';
import { registry } from '../../codecs/registry.ts';
import files from './1395114/files.json';
import formats from './1395114/formats.json';

const stored = (name) => new Uint8Array(readFileSync(new URL(`1395114/files/${name}`, import.meta.url)));
const content = stored('content.jsonl');

describe('stored files', () => {
  it('cover all 28 formats', () => {
    expect(new Set(files.map(({ format }) => format)).size).toBe(28);
  });

  it.each(files)('$name opens whole', async ({ name, format, detected, dictionary }) => {
    const options = { format, dictionary: dictionary && stored(dictionary) };
    expect(await decompress(stored(name), options)).toEqual(content);
    if (detected) expect(detect(stored(name))).toBe(format);
  });

  it('a seekable file gives a range', async () => {
    const file = await openSeekable(stored('seekable.zstd'));
    expect(file.frameCount).toBe(Math.ceil(content.length / 1000));
    expect(await file.read(900, 2100)).toEqual(content.subarray(900, 2100));
  });

  it('a trained dictionary still compresses', async () => {
    const dictionary = stored('trained.dict');
    const packed = await compress('zstd', content, { dictionary });
    await expect(decompress(packed)).rejects.toMatchObject({ code: 'dictionary' });
    expect(await decompress(packed, { dictionary })).toEqual(content);
  });

  it('a saved Bentley-McIlroy table makes the same patch', () => {
    const compressor = new BmCompressor(stored('old.jsonl'), { table: stored('old.bm-table') });
    expect(compressor.compress(content)).toEqual(stored('with-old.bm'));
  });
});

it.each(Object.entries(formats))('%s keeps its levels and options', (id, released) => {
  const { levels, options } = registry.get(id);
  expect(levels.values).toEqual(expect.arrayContaining(released.levels));
  expect(levels.named).toEqual(released.named);
  for (const { key, type, appliesTo, min, max, choices, default: initial } of released.options) {
    const spec = options.find((each) => each.key === key && [appliesTo, 'both'].includes(each.appliesTo));
    expect([spec?.type, spec?.default], key).toEqual([type, initial]);
    if (type === 'integer') expect(spec.min <= min && spec.max >= max, key).toBe(true);
    if (choices) expect(spec.choices.map(({ value }) => value)).toEqual(expect.arrayContaining(choices));
  }
});
