import { describe, expect, it, vi } from 'vitest';
import { concatBytes } from '../../../core/bytes.ts';
import { compress, decompress, detect } from '../../../index.ts';
import { decodeInChunks, decodeWith, expectSameBytes } from '../../../testing/coders.ts';
import { fromHex, utf8 } from '../../../testing/data.ts';
import { descendants, expectSoundInspection, inspectWith } from '../../../testing/inspection.ts';
import { lacksTool, runTool } from '../../../testing/tools.ts';
import { zstd } from '../descriptor.ts';
import { dictionaryIds } from '../dictionary-ids.ts';
import { frameSize, skippableFrame } from '../index.ts';
import * as build from './testing/build.ts';
import { ABC_CHECKSUM, LEGACY_SAMPLES, MINOR_VERSIONS } from './testing/samples.ts';

const textOf = async (bytes, options?) => new TextDecoder().decode(await decompress(bytes, options));
const block = (version, literals, list, mode?) =>
  build.compressedBlock(build.plainLiterals(version, literals), build.sequences(version, list, mode));
const abc = (version, fields?) => build.frame(version, [build.rawBlock('abc')], fields);
const checked = (checksum) => abc(7, { header: [0x24, 3], checksum });

describe('frames built by hand', () => {
  it.each(LEGACY_SAMPLES)('$name', async ({ bytes, data, options }) => {
    expect(detect(bytes)).toBe('zstd');
    expectSameBytes(await decodeInChunks(zstd, bytes, 1, options), data);
    expectSameBytes((await expectSoundInspection(zstd, bytes, options)).output, data);
    expect(frameSize(concatBytes([bytes, [1, 2]])).compressedSize).toBe(bytes.length);
  });

  it.skipIf(lacksTool('zstd'))('mean the same to the zstd tool, which reads v0.5 to v0.7', () => {
    for (const { bytes, data, options } of LEGACY_SAMPLES.filter(
      ({ version, isOdd }) => version >= 5 && !isOdd,
    )) {
      const flags = options.dictionary ? ['--patch-from=words'] : [];
      expectSameBytes(
        runTool('zstd', ['-dc', ...flags], bytes, options.dictionary && { words: options.dictionary }),
        data,
      );
    }
  });

  it('may count sequences in three bytes', async () => {
    const list = new Array(0x7f01).fill([0, 4, 3]);
    const bytes = build.frame(6, [build.rawBlock('a'), block(6, '', list, 'RLE')]);
    expect(await textOf(bytes)).toBe('a'.repeat(1 + 3 * list.length));
  });

  it('are refused wherever they are cut', async () => {
    for (const { bytes, options } of LEGACY_SAMPLES.filter(({ name }) => name.includes('raw block'))) {
      for (let end = 1; end < bytes.length; end++) {
        await expect(decodeWith(zstd, bytes.subarray(0, end), options)).rejects.toMatchObject({
          code: 'truncated',
        });
      }
    }
  });
});

describe('faults', () => {
  const treeless = (version) =>
    build.compressedBlock(build.treelessLiterals([1, 2]), build.sequences(version, []));
  const withTree = (version) =>
    build.compressedBlock(
      build.huffmanLiterals(version, new Array(20).fill(1), 'uniform'),
      build.sequences(version, []),
    );
  it.each([
    ['reserved bits of the v0.4', abc(4, { header: [0x10] })],
    ['reserved bits of the v0.6', abc(6, { header: [0x20] })],
    ['Frame_Content_Size is 4', abc(7, { header: [0x20, 4] })],
    ['block size 131073', build.frame(1, [build.rleBlock('a', 131_073)])],
    ['has offset 0', build.frame(1, [block(1, 'a', [[1, 0, 4]])])],
    ['has offset 2, but only 1', build.frame(5, [block(5, 'a', [[1, 2, 4]])])],
    ['takes 2 literals', build.frame(3, [block(3, 'a', [[2, 1, 4]])])],
    ['brings the block to 131073', build.frame(4, [block(4, 'a', [[1, 1, 131_072]])])],
    ['offset code is 27', build.frame(6, [block(6, 'a', [[1, 2 ** 27, 4]])])],
    ['repeats an earlier literal length table', build.frame(5, [block(5, 'a', [[1, 1, 4]], 'repeat')])],
    ['reuse an earlier Huffman table', build.frame(6, [withTree(6), treeless(6)])],
    ['runs past the end of the dumps', fromHex('25b52ffd00 000009 826162 0100 00 fe4208 c00000')],
    ['dumps have 1 byte left', fromHex('25b52ffd00 00000b 826162 0100 024300 fe4208 c00000')],
    ['has 8 bits left', fromHex('25b52ffd00 00000b 826162 0100 0143 00fe4208 c00000')],
  ])('are named: %s', async (words, bytes) => {
    await expect(decompress(bytes)).rejects.toMatchObject({
      code: 'corrupt',
      message: expect.stringContaining(words),
    });
    const { inspector } = await expectSoundInspection(zstd, bytes, {}, { mayBeDamaged: true });
    expect(inspector.error.message).toContain(words);
  });

  it('do not include treeless literals after a tree in v0.7', async () => {
    expect(await textOf(build.frame(7, [withTree(7), treeless(7)]))).toBe(`${'\x01'.repeat(21)}\x02`);
  });

  it('include a window over the limit, once a frame that declares none has filled it', async () => {
    const options = { maxWindowSize: 2048 };
    const refusal = { code: 'limit', option: 'maxWindowSize' };
    await expect(decompress(abc(5), options)).rejects.toMatchObject(refusal);
    expect(await textOf(abc(2), options)).toBe('abc');
    await expect(decompress(build.frame(2, [build.rleBlock('a', 2049)]), options)).rejects.toMatchObject(
      refusal,
    );
  });
});

describe('checksums', () => {
  it('are compared to the last of their 22 bits, unless that is turned off', async () => {
    for (const wrong of [checked(ABC_CHECKSUM ^ 1), checked(ABC_CHECKSUM ^ (1 << 21))]) {
      await expect(decompress(wrong)).rejects.toMatchObject({ code: 'checksum' });
      expect(await textOf(wrong, { checksum: false })).toBe('abc');
    }
  });

  it('are reported only for a frame that has one', async () => {
    const kinds = [];
    const file = concatBytes([
      ...MINOR_VERSIONS.map((version) => abc(version, { checksum: 5 })),
      checked(ABC_CHECKSUM),
    ]);
    await decompress(file, { reportChecksums: true, onNotice: (_, { kind }) => kinds.push(kind) });
    const kindsOf = (minor) => (minor < 5 ? ['early-version', 'lenient', 'no-checksum'] : ['no-checksum']);
    expect(kinds).toEqual([...MINOR_VERSIONS.flatMap(kindsOf), 'has-checksum']);
  });
});

describe('in a file', () => {
  it('frames of all versions join with current and skippable ones, and share no history', async () => {
    const current = await compress('zstd', utf8('-'));
    const file = concatBytes(
      MINOR_VERSIONS.flatMap((version) => [skippableFrame(utf8('x')), abc(version), current]),
    );
    expect(await textOf(file)).toBe('abc-'.repeat(7));
    const reaching = build.frame(2, [block(2, '', [[0, 1, 4]])]);
    await expect(decompress(concatBytes([abc(2), reaching]))).rejects.toThrow('only 0 bytes lie before it');
  });

  it('the window moves along a long frame', async () => {
    const copies = new Array(70).fill(block(4, '', [[0, 2046, 130_944]]));
    const bytes = build.frame(4, [build.rawBlock('abc'.repeat(682)), ...copies], { header: [0] });
    expectSameBytes(await decompress(bytes), Buffer.alloc(2046 + 70 * 130_944, 'abc'));
  });

  it('each frame picks the dictionary of its own version or ID', async () => {
    const samples = LEGACY_SAMPLES.filter(({ name }) => /with tables|ID/.test(name));
    const dictionary = samples.map(({ options }) => options.dictionary);
    const output = await decompress(concatBytes(samples.map(({ bytes }) => bytes)), { dictionary });
    expectSameBytes(output, concatBytes(samples.map(({ data }) => data)));
    await expect(decompress(samples.at(-1).bytes)).rejects.toThrow('needs the dictionary with ID 9');
    expect(dictionaryIds.wantedBy(samples.at(-1).bytes)).toEqual(['9']);
  });

  it('Inspect gives the version, and the pieces of a big-endian field', async () => {
    const { inspector } = await inspectWith(zstd, abc(3));
    expect(inspector.outline.frames[0].label).toBe('Legacy v0.3 frame 0');
    const sizes = [...descendants(inspector.root)].filter(({ label }) => label === 'Block size');
    expect(sizes.map(({ startBit, endBit, value }) => [startBit, endBit, value])).toEqual([
      [32, 35, 'bits 16–18 of 3'],
      [40, 56, 'bits 0–15 of 3'],
    ]);
  });
});

describe('the decoder is loaded only when a legacy frame is met', () => {
  it.each([
    ['decompress', (api, file) => api.decompress(file, { recover: true })],
    [
      'a cancellable job',
      (api, file) => api.decompress(file, { recover: true, signal: new AbortController().signal }),
    ],
    [
      'a stream',
      (api, file) =>
        new Response(
          new Blob([file]).stream().pipeThrough(api.decompressStream({ recover: true })),
        ).arrayBuffer(),
    ],
    ['inspect', async (api, file) => (await api.inspect(file, { recover: true })).error],
  ])('by %s, even after a gap', async (name, read) => {
    let loadCount = 0;
    vi.resetModules();
    vi.doMock('./frame.ts', (original) => (loadCount++, original()));
    const api = await import('../../../index.ts');
    const current = await compress('zstd', utf8('new'));
    await read(api, current);
    expect(loadCount).toBe(0);
    const result = await read(api, concatBytes([current, utf8('gap'), abc(1)]));
    expect(loadCount).toBe(1);
    expect(result && new TextDecoder().decode(result)).toBe(name === 'inspect' ? undefined : 'newabc');
  });
});
