import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { decompress, trainDictionary } from '../../../index.ts';
import { generateSample } from '../../../samples/generate.ts';
import { expectSameBytes } from '../../../testing/coders.ts';
import { anyData, utf8 } from '../../../testing/data.ts';
import { compressUsingDict, createCCtx } from '../../../testing/libzstd.ts';
import { lacksTool, runTool } from '../../../testing/tools.ts';
import { parseDictionary } from '../dictionary.ts';

const SIZE = 8192;
const records = new TextDecoder()
  .decode(generateSample('records', 700_000))
  .split('\n')
  .slice(0, -1)
  .map(utf8);
const [training, heldOut] = [records.slice(500), records.slice(0, 500)];
let dictionary, context;
beforeAll(async () => {
  context = createCCtx();
  dictionary = await trainDictionary(training, { size: SIZE });
});

const libzstd = (data, using) => compressUsingDict(context, data, using, 3);
const scoreOf = (using) => heldOut.reduce((total, record) => total + libzstd(record, using).length, 0);

describe('trainDictionary', () => {
  it('writes the standard format, and libzstd gains from both its content and its tables', async () => {
    const { id, content } = parseDictionary(dictionary);
    expect(dictionary.length).toBeLessThanOrEqual(SIZE);
    expect(dictionary.length).toBeGreaterThan(SIZE - 50);
    expect(id).toBeGreaterThanOrEqual(32768);
    expect(id).toBeLessThan(2 ** 31);
    expectSameBytes(await decompress(libzstd(heldOut[0], dictionary), { dictionary }), heldOut[0]);
    expect(scoreOf(content)).toBeLessThan(0.6 * scoreOf(new Uint8Array(8)));
    expect(scoreOf(dictionary)).toBeLessThan(0.95 * scoreOf(content));
  });

  it.skipIf(lacksTool('zstd'))('is within 3% of zstd --train, and the tool compresses with it', async () => {
    const files = Object.fromEntries(training.map((record, index) => [`s${index}`, record]));
    const theirs = runTool(
      'sh',
      ['-c', `zstd -q --train s* --maxdict=${SIZE} -o out && cat out`],
      undefined,
      files,
    );
    expect(scoreOf(dictionary)).toBeLessThan(1.03 * scoreOf(theirs));
    const frame = runTool('zstd', ['-D', 'dictionary'], heldOut[0], { dictionary });
    expectSameBytes(await decompress(frame, { dictionary }), heldOut[0]);
  });

  it('gives the same bytes again, and reports progress from 0 to 1', async () => {
    const fractions = [];
    expectSameBytes(
      await trainDictionary(training, { size: SIZE, onProgress: (each) => fractions.push(each) }),
      dictionary,
    );
    expect(fractions).toEqual(fractions.toSorted((first, second) => first - second));
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
  });

  it('makes a sound dictionary from any samples', async () => {
    const samples = fc.array(
      anyData(3000).filter(({ length }) => length >= 8),
      { minLength: 7, maxLength: 12 },
    );
    const property = fc.asyncProperty(samples, fc.constantFrom(256, 700, 100_000), async (given, size) => {
      const trained = await trainDictionary(given, { size });
      expect(trained.length).toBeLessThanOrEqual(size);
      expectSameBytes(await decompress(libzstd(given[0], trained), { dictionary: trained }), given[0]);
    });
    const examples = [8, 140_000].map((length) => [new Array(7).fill(new Uint8Array(length)), 256]);
    await fc.assert(property, { seed: 2, numRuns: 12, examples });
  });

  it('says what is wrong with its arguments', async () => {
    const few = [...records.slice(0, 6), utf8('short')];
    await expect(trainDictionary(few)).rejects.toThrow(
      'at least 7 samples of 8 bytes or more, but was given 6',
    );
    await expect(trainDictionary(records, { size: 255 })).rejects.toThrow('from 256 to');
    await expect(trainDictionary(['text'])).rejects.toMatchObject({ code: 'bad-option' });
  });

  it('can be cancelled part-way', async () => {
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0.1 && controller.abort(new Error('Enough'));
    await expect(trainDictionary(heldOut, { signal: controller.signal, onProgress })).rejects.toThrow(
      'Enough',
    );
  });
});
