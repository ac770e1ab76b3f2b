import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { concatBytes } from '../../../core/bytes.ts';
import { Input } from '../../../core/input.ts';
import { KiB, MiB } from '../../../core/limits.ts';
import { expectSameBytes } from '../../../testing/coders.ts';
import { anyData, mixed, noise, wordy } from '../../../testing/data.ts';
import * as libzstd from '../../../testing/libzstd.ts';
import { lacksTool, runTool } from '../../../testing/tools.ts';
import { STRATEGY_NAMES, ZSTD_LEVELS } from '../levels.ts';
import { BlockEncoder } from './block-encoder.ts';
import { acquireKernel, releaseKernel } from './encoder-kernel.ts';
import { writeFrameHeader } from './frame-header.ts';
import { BLOCK_ATTEMPT_BYTES } from './kernels/layout.ts';
import { encoderMemoryBytes } from './memory.ts';
import { parametersFor } from './parameters.ts';
import { blocksOf, expectRestored } from './testing/frames.ts';

function withEncoder(parameters, contentBytes, options, use) {
  const kernel = acquireKernel();
  try {
    const encoder = new BlockEncoder(kernel, parameters, contentBytes, options);
    kernel.reserve(encoder.memoryEnd + BLOCK_ATTEMPT_BYTES);
    return use(encoder);
  } finally {
    releaseKernel(kernel);
  }
}

/** The first blocks have `blockSizes`. `knownIn` gives the ready-made matches for the block at an address. */
function writeFrame(
  encoder,
  data,
  { blockSizes = [], windowLog = encoder.parameters.windowLog, knownIn } = {},
) {
  const { kernel, memoryEnd } = encoder;
  const pieces = [
    kernel.bytes.slice(
      memoryEnd,
      writeFrameHeader(kernel.bytes, memoryEnd, { windowLog, hasChecksum: false }),
    ),
  ];
  const input = Input.of(data);
  do {
    const byteCount = Math.min(
      input.available,
      encoder.maxBlockBytes,
      blockSizes[pieces.length - 1] ?? Infinity,
    );
    const start = encoder.load(input, byteCount);
    const end = encoder.write(memoryEnd, start, input.available === 0, knownIn?.(start));
    pieces.push(kernel.bytes.slice(memoryEnd, end));
  } while (input.available > 0);
  return concatBytes(pieces);
}

function encode(data, level, overrides = {}, blockSizes = []) {
  const parameters = parametersFor(level, data.length, overrides);
  return withEncoder(parameters, data.length, {}, (encoder) => writeFrame(encoder, data, { blockSizes }));
}

const repeat = (bytes, times) => concatBytes(new Array(times).fill(bytes));
const optional = (min, max) => fc.option(fc.integer({ min, max }), { nil: undefined, freq: 2 });
const anyLevel = fc.constantFrom(...ZSTD_LEVELS.values);
const anyOverrides = fc.record({
  strategy: fc.constantFrom(undefined, ...STRATEGY_NAMES),
  windowLog: optional(10, 18),
  hashLog: optional(6, 30),
  chainLog: optional(6, 30),
  searchLog: optional(1, 30),
  minMatch: optional(3, 7),
  targetLength: fc.oneof(optional(0, 20), optional(0, 128 * KiB)),
  lowMemory: fc.boolean(),
});

describe('parameters', () => {
  it('shrink memory with the input', () => {
    expect(encoderMemoryBytes(parametersFor(22, 1000), 1000)).toBeLessThan(3 * MiB);
    expect(encoderMemoryBytes(parametersFor(22, MiB), MiB)).toBeLessThan(40 * MiB);
  });

  it('are moved into the range that the strategy can use', () => {
    expect(
      parametersFor(1, 2 ** 30, { strategy: 'lazy2', searchLog: 20, minMatch: 3, chainLog: 20 }),
    ).toMatchObject({ searchLog: 6, minMatch: 4, chainLog: 0 });
    expect(parametersFor(19, 2 ** 30, { strategy: 'fast' })).toMatchObject({ targetLength: 0, passes: 1 });
  });

  it('of any kind, with any block sizes, give a frame that is restored', () => {
    const blockSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 3000 })));
    const property = fc.property(anyData(24 * KiB), anyLevel, anyOverrides, blockSizes, (data, ...settings) =>
      expectRestored(encode(data, ...settings), data),
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('sizes', () => {
  const levels = [-5, 1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 19];

  it.each([1000, 10_000, 70_000])(
    'of %i bytes of text are within 2 percent of those of libzstd',
    (length) => {
      const data = wordy(length);
      const larger = levels.filter(
        (level) => encode(data, level).length > libzstd.compress(data, level).length * 1.02,
      );
      expect(larger).toEqual([]);
    },
  );

  it('of consecutive integers need a far offset that only a second start finds', () => {
    const data = new Uint8Array(Uint32Array.from({ length: 140_000 }, (_, index) => index).buffer);
    const frame = encode(data, 22);
    expectRestored(frame, data);
    expect(frame.length).toBeLessThan(4300);
  });
});

describe('the block splitter', () => {
  it('cuts where the data changes', () => {
    const halves = [noise(30_000).map((byte) => byte >> 4), noise(30_000).map((byte) => byte | 0xf0)];
    const frame = encode(concatBytes(halves), 19);
    expectRestored(frame, concatBytes(halves));
    expect(frame.length).toBeLessThan((encode(halves[0], 19).length + encode(halves[1], 19).length) * 1.01);
  });

  /** Rows of noise, each of which is copied with one byte changed. All but the copy's ends are one steady run. */
  const withEditedCopy = (rowCount, rowBytes, column, seed) => {
    const rows = noise(rowCount * rowBytes, seed).map((byte, index) =>
      index % rowBytes === column ? 1 : byte,
    );
    return [rows, rows.map((byte, index) => (index % rowBytes === column ? 2 : byte))];
  };

  it('gives a steady run a block of its own, in which it takes no bits', () => {
    const [rows, copy] = withEditedCopy(8192, 16, 9, 1);
    const data = concatBytes([rows, copy, noise(3, 2)]);
    const frame = encode(data, 19);
    expectRestored(frame, data);
    expect(frame.length - encode(rows, 19).length).toBeLessThan(60);
  });

  it('cuts around steady runs wherever they start and end', () => {
    const rowShape = [fc.integer({ min: 60, max: 400 }), fc.integer({ min: 6, max: 24 }), fc.nat(5)];
    const property = fc.property(
      ...rowShape,
      fc.nat(9),
      fc.nat(9),
      (rowCount, rowBytes, column, cut, seed) => {
        const [rows, copy] = withEditedCopy(rowCount, rowBytes, column, seed + 1);
        const data = concatBytes([rows, copy.subarray(0, copy.length - cut), noise(seed % 3)]);
        for (const level of [9, 19]) expectRestored(encode(data, level), data);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('keeps repeat offsets right across its cuts and raw blocks', () => {
    const edited = (seed) =>
      repeat(wordy(333), 24).map((byte, index) => (index % 50 ? byte : (index * seed) >> 3));
    const property = fc.property(fc.nat(999), fc.nat(9000), (seed, noiseBytes) => {
      const data = concatBytes([
        edited(seed),
        mixed(8000, seed),
        noise(noiseBytes),
        edited(seed + 1),
        noise(noiseBytes, 2),
      ]);
      expectRestored(encode(data, 19), data);
    });
    fc.assert(property, { seed: 2, numRuns: 20 });
  });

  it('leaves even data whole', () => {
    expect(
      blocksOf(
        encode(
          noise(60_000).map((byte) => byte >> 2),
          19,
        ),
      ),
    ).toHaveLength(1);
  });
});

describe.each(STRATEGY_NAMES)('the strategy %s', (strategy) => {
  it('turns runs and periodic data into a few bytes', () => {
    const data = concatBytes([new Uint8Array(200_001), repeat(noise(3), 70_000), repeat(noise(300), 700)]);
    const frame = encode(data, 19, { strategy });
    expectRestored(frame, data);
    expect(frame.length).toBeLessThan(600);
  });

  it('keeps finding matches when the window slides', () => {
    const versions = Array.from({ length: 90 }, (_, index) => [noise(50_000), noise(10 + index, index + 2)]);
    const data = concatBytes(versions.flat());
    const frame = encode(data, 3, { strategy, windowLog: 17 });
    expectSameBytes(libzstd.decompress(frame, { defaultHeapSize: data.length }), data);
    expect(frame.length).toBeLessThan(100_000);
  });

  it('writes the same frame after a restore as after a fresh prefix', () => {
    const prefix = wordy(20_000);
    const records = [wordy(300, 2), mixed(9000), prefix.subarray(500, 900), prefix.subarray(19_700)];
    const parameters = parametersFor(9, 9000, { strategy }, prefix.length);
    const encodeAll = (list) =>
      withEncoder(parameters, 29_000, { keepsSnapshot: true }, (encoder) => {
        encoder.loadPrefix(prefix);
        encoder.snapshot();
        return list.map((record) => encoder.restore() && writeFrame(encoder, record));
      });
    const frames = encodeAll(records);
    expect(frames).toEqual(records.flatMap((record) => encodeAll([record])));
    frames.forEach((frame, index) => expectRestored(frame, records[index], prefix));
    expect(frames[2].length).toBeLessThan(40);
  });

  it('uses ready-made matches that lie beyond its window', () => {
    const far = noise(1024);
    const edited = far.map((byte, index) => (index === 500 ? ~byte : byte));
    const data = concatBytes([far, new Uint8Array(2048), edited]);
    const parameters = parametersFor(19, data.length, { strategy, windowLog: 10 });
    const frame = withEncoder(parameters, data.length, { reservedBytes: 24 }, (encoder) => {
      const first = encoder.reserved;
      const knownIn = (start) => {
        if (start !== encoder.windowStart + 3072) return undefined;
        new Uint32Array(encoder.kernel.bytes.buffer, first).set([start, 500, 3072, start + 501, 523, 3072]);
        return { first, end: first + 24 };
      };
      return writeFrame(encoder, data, { windowLog: 12, knownIn });
    });
    expectRestored(frame, data);
    expect(frame.length).toBeLessThan(1100);
  });

  it.skipIf(lacksTool('zstd'))('is restored by zstd -d with a tiny window and tables', () => {
    const data = mixed(60 * KiB, 9);
    const frame = encode(data, 19, { strategy, windowLog: 10, hashLog: 6, chainLog: 6 });
    expectSameBytes(runTool('zstd', ['-d'], frame), data);
  });
});
