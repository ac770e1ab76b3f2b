/** Every argument of every export of every entry, given values that a program without types might pass. */
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { CodecError, compress, compressStream, decompress, decompressStream, listFormats } from './index.ts';
import { registry } from './registry.ts';
import { joinChunks } from './testing/coders.ts';
import { utf8 } from './testing/data.ts';

// Test files share their modules, and so the registry.
const builtIn = { formats: [...registry.formats], magics: [...registry['magics']] };
const forgetRegistered = () =>
  Object.assign(registry, { formats: [...builtIn.formats], magics: [...builtIn.magics] });
afterAll(forgetRegistered);

const api = {};
for (const entry of Object.values(JSON.parse(readFileSync('package.json', 'utf8')).exports))
  Object.assign(api, await import(/* @vite-ignore */ entry.default.replace('/lib', '').replace(/js$/, 'ts')));

const data = utf8('one potato\ntwo potato\n'.repeat(5));
const packed = await compress('zstd', data, { seekableFrameSize: 64 });
const patch = await joinChunks(api.createPatch(data, data));
const words = await compress('seg', data);
const samples = Array.from({ length: 8 }, (_, index) => utf8(`the sample numbered ${index}`));
const transferred = new Uint8Array(8);
structuredClone(transferred, { transfer: [transferred.buffer] });

/** No argument and no option takes any of these. */
const NEVER_RIGHT = [Symbol('odd'), 7n, transferred];
const ODD = [undefined, null, true, false, -1, 1.5, NaN, 'text', {}, [null], () => {}, new Uint16Array(2)];

const job = { signal: new AbortController().signal, onProgress() {} };
const both = { ...job, onNotice() {}, dictionary: data, checksum: true, maxOutputSize: 1e6 };
const encoding = { ...both, level: 1, effort: undefined, size: data.length };
const decoding = { ...both, format: 'zstd', maxWindowSize: 2 ** 24, onSkippableFrame() {} };
const match = { literalLength: 22, matchLength: 22, offset: 22 };
const file = { size: packed.length, read: async (start, end) => packed.subarray(start, end) };
const custom = { id: 'x-a', magic: [9, 9], compress() {}, decompress() {}, levels: [1], defaultLevel: 1 };

/** Sound arguments for each export. The fields of a plain object are spoilt one by one too. */
const CALLS = {
  compress: ['zstd', data, encoding],
  decompress: [packed, decoding],
  compressStream: ['zstd', encoding],
  decompressStream: [decoding],
  detect: [packed],
  readHeader: [packed, decoding],
  convert: ['zstd', await compress('snappy', data), { ...decoding, format: 'snappy' }],
  inspect: [packed, decoding],
  trainDictionary: [samples, { ...job, size: 256 }],
  listFormats: [],
  registerFormat: [{ ...custom, options: ['a'] }],
  frameSize: [packed],
  skippableFrame: [data, 1],
  openSeekable: [file, both],
  compressSequences: [
    data,
    [match],
    { blockEnds: [50], checksum: true, contentSize: true, dictionary: data, dictionaryKind: 'raw' },
  ],
  histogram: [data],
  huffmanEncode: [data, { maxBits: 8 }],
  huffmanDecode: [api.huffmanEncode(data), data.length],
  fseEncode: [data, { tableLog: 8 }],
  fseDecode: [api.fseEncode(data), data.length],
  createPatch: [data, file, { ...job, level: 1, stretchSize: undefined }],
  applyPatch: [data, patch, { ...job, onNotice() {}, maxOutputSize: 1e6 }],
  estimateSize: [data, { dictionary: data }],
  phraseCsv: [await compress('lzss', data), { dictionary: undefined }],
  LzssCompressor: [{ dictionary: data }],
  BmCompressor: [data, { table: undefined }],
  SegWriter: [{ minPatternScore: 1 }],
  SegReader: [words],
};

const METHODS = {
  LzssCompressor: { write: [data], bytes: [] },
  BmCompressor: { compress: [data], saveTable: [] },
  SegWriter: { add: [data], addUncompressed: [data], finish: [] },
  SegReader: {
    seek: [0],
    match: [data],
    matchPrefix: [data],
    compare: [data],
    comparePrefix: [data],
    next: [],
  },
  openSeekable: { read: [0, 5] },
};

/** Streams are run to their end. */
async function call(name, values) {
  forgetRegistered();
  const result = await (/^[A-Z]/.test(name) ? new api[name](...values) : api[name](...values));
  if (result instanceof ReadableStream) return joinChunks(result);
  if (!(result instanceof TransformStream)) return result;
  return joinChunks(ReadableStream.from([name === 'compressStream' ? data : packed]).pipeThrough(result));
}

function* spoilt(values, odd) {
  for (const [index, value] of values.entries()) {
    yield [`argument ${index}`, values.with(index, odd)];
    if (value.constructor !== Object) continue;
    for (const key in value) yield [key, values.with(index, { ...value, [key]: odd })];
  }
}

async function expectClearRefusals(run, values) {
  // TypeScript cannot check this, since the results are declared on any kind of buffer.
  const result = await run(values);
  if (result instanceof Uint8Array) expect(result.buffer).toBeInstanceOf(ArrayBuffer);
  const faults = [];
  for (const odd of [...NEVER_RIGHT, ...ODD]) {
    for (const [place, changed] of spoilt(values, odd)) {
      const error = await run(changed).then(
        () => undefined,
        (thrown) => thrown,
      );
      const isRight = NEVER_RIGHT.includes(odd)
        ? error instanceof CodecError && ['bad-option', 'unknown-format'].includes(error.code)
        : error === undefined || error instanceof CodecError;
      if (!isRight) faults.push([place, odd, String(error)]);
    }
  }
  expect(faults).toEqual([]);
}

it('the table has every export', () => {
  expect([...Object.keys(CALLS), 'CodecError'].sort()).toEqual(Object.keys(api).sort());
});

describe.each(Object.entries(CALLS))('%s', (name, values) => {
  it('answers odd arguments with a result or a CodecError', () =>
    expectClearRefusals((changed) => call(name, changed), values));

  for (const [method, methodValues] of Object.entries(METHODS[name] ?? {})) {
    it(`.${method} does too`, () =>
      expectClearRefusals(async (changed) => (await call(name, values))[method](...changed), methodValues));
  }

  if (values.at(-1)?.constructor !== Object || name === 'registerFormat') return;
  it('takes null for no options, no signal and no callback', async () => {
    const outcomeOf = async (options) => {
      const result = await call(name, values.with(-1, options));
      return result instanceof Uint8Array ? result : typeof result;
    };
    const expected = await outcomeOf(undefined);
    expect(await outcomeOf(null)).toEqual(expected);
    expect(await outcomeOf({ signal: null, onProgress: null, onNotice: null })).toEqual(expected);
  });
});

it('every option of every format refuses what is never right', async () => {
  for (const { id, options } of listFormats()) {
    for (const { key, appliesTo } of options) {
      const given = { format: id, [key]: NEVER_RIGHT[0] };
      const result = appliesTo === 'decode' ? decompress(data, given) : compress(id, data, given);
      await expect(result, `${id} ${key}`).rejects.toMatchObject({ code: 'bad-option' });
    }
  }
});

it('names what is wrong', async () => {
  await expect(compress('zstd', data, 19)).rejects.toThrow('options argument is 19, but must be an object');
  await expect(decompress(packed, { signal: new AbortController() })).rejects.toThrow(
    'The signal is [object AbortController], but must be an AbortSignal',
  );
  await expect(compress('zstd', transferred)).rejects.toThrow('whose buffer has been transferred');
  await expect(
    joinChunks(ReadableStream.from([transferred]).pipeThrough(compressStream('zstd'))),
  ).rejects.toThrow('The chunk is an array whose buffer');
});

it('takes the index that `map` passes for no options', async () => {
  expect(await Promise.all([packed, packed].map(decompress))).toEqual([data, data]);
});

describe('an unknown option', () => {
  async function noticesOf(run, options) {
    const notices = [];
    await run({ ...options, onNotice: (_, notice) => notices.push(notice) });
    return notices.filter(({ kind }) => kind === 'unknown-option');
  }

  it.each(Object.keys(CALLS).filter((name) => CALLS[name].at(-1)?.onNotice))(
    'is noticed once by %s',
    async (name) => {
      const run = (options) => call(name, CALLS[name].with(-1, options));
      expect(await noticesOf(run, { ...CALLS[name].at(-1), maxOutputsize: 1 })).toEqual([
        {
          kind: 'unknown-option',
          option: 'maxOutputsize',
          message: 'The option "maxOutputsize" is unknown, and was ignored. Did you mean "maxOutputSize"?',
        },
      ]);
    },
  );

  it.each([
    ['levle', 'level'],
    ['window_log', 'windowLog'],
    ['dictonary', 'dictionary'],
    ['colour', undefined],
  ])('%s is taken for %s', async (name, near) => {
    const [{ message }] = await noticesOf((options) => compress('gzip', data, options), { [name]: 1 });
    expect(/Did you mean "(.*)"/.exec(message)?.[1]).toBe(near);
  });

  it("is neither another format's, nor one that is undefined", async () => {
    const options = { litWidth: 8, flush: false, reportChecksums: true, effort: 1, nothing: undefined };
    expect(await noticesOf((given) => compress('gzip', data, given), options)).toEqual([]);
  });

  it.each([
    [['tint'], ['tnit'], ['tnit']],
    [undefined, [], ['tint', 'tnit']],
  ])('with a registered format that lists %o', async (options, ofItsJobs, ofOtherJobs) => {
    forgetRegistered();
    const id = api.registerFormat({
      id: 'x-tinted',
      magic: [9],
      options,
      compress: async (bytes, given) => Uint8Array.of(9, ...(await compress('zstd', bytes, given))),
      decompress: (bytes, given) => decompress(bytes.subarray(1), given),
    });
    const tinted = await compress(id, data);
    const namesFrom = async (run) => (await noticesOf(run, { tint: 1, tnit: 1 })).map(({ option }) => option);
    expect(await namesFrom((given) => compress(id, data, given))).toEqual(ofItsJobs);
    expect(await namesFrom((given) => decompress(tinted, given))).toEqual(ofItsJobs);
    expect(await namesFrom(decompressStream)).toEqual(ofItsJobs);
    expect(await namesFrom((given) => decompress(packed, given))).toEqual(ofOtherJobs);
  });
});
