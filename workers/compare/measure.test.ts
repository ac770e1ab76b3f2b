import { expect, test } from 'vitest';
import { generateSample } from '../../codecs/samples/generate.ts';
import { loadCodec } from './codec.ts';
import { Explanation } from './explain.ts';
import { sampleSlices } from './input.ts';
import { measureCodec } from './measure.ts';
import { PageBuffer } from './pages.ts';
import { EFFORTS, summarise, timePass } from './timing.ts';

const KiB = 1024;
const bytes = generateSample('logs', 8 * KiB);
const pages = [{ name: 'a.log', bytes }];

test('a sample runs from the first byte to the last at even steps', () => {
  const slices = sampleSlices([7100 * KiB], 800 * KiB);
  expect(slices).toEqual(
    [0, 1, 2, 3, 4, 5, 6, 7].map((place) => ({
      file: 0,
      start: expect.closeTo(place * 1000 * KiB, -1),
      end: expect.closeTo((place * 1000 + 100) * KiB, -1),
    })),
  );
});

test('sampled pages are whole pages of their own file', () => {
  expect(sampleSlices([10, 0, 41], 12, 4)).toEqual([
    { file: 0, start: 0, end: 4 },
    { file: 2, start: 12, end: 16 },
    { file: 2, start: 40, end: 41 },
  ]);
});

test('a pass far shorter than the tick is looped, and its slow first run is left out', async () => {
  let nowMs = 0;
  let costMs = 30;
  const pass = async () => void ([nowMs, costMs] = [nowMs + costMs, 0.01]);
  const timing = await timePass(pass, EFFORTS.normal, () => Math.floor((nowMs += 0.001)));
  expect(timing.passesPerSample).toBeGreaterThanOrEqual(2000);
  expect(timing.medianMs).toBeCloseTo(0.01, 3);
});

test('one stray sample moves neither the median nor the spread', () => {
  expect(summarise([11, 500, 9, 10, 8], 1)).toMatchObject({ medianMs: 10, spread: 0.1 });
});

test.each([
  ['wrong', bytes.with(77, 0), 77],
  ['short', bytes.subarray(0, 100), 100],
  ['long', Uint8Array.of(...bytes, 0), bytes.length],
])('a %s decoding is a failure', async (_, output, place) => {
  const codec = { encode: (data, write) => write(data), decode: (_data, _size, write) => write(output) };
  const bench = { pages, packed: new PageBuffer(), decoded: new PageBuffer() };
  const effort = { ...EFFORTS.normal, warmUpMs: 0, sampleMs: 1, enoughMs: 0 };
  await expect(measureCodec(codec, bench, effort)).rejects.toThrow(`differs from a.log at byte ${place}`);
});

test.each([
  ['libzstd', 'zstd'],
  ['browser', 'gzip'],
  ['bitlens', 'lz4-block'],
])('the budget of %s %s adds up to its size, and its parse rebuilds the stretch', async (engine, format) => {
  const candidate = { key: '', engine, format, options: { level: 3 } };
  const explanation = await Explanation.of(candidate, pages);
  let size = 0;
  await (await loadCodec(candidate)).encode(bytes, (chunk) => (size += chunk.length));
  expect(Object.values(explanation.summary.bits).reduce((total, bits) => total + bits)).toBe(8 * size);
  let position;
  for (const { start, length, offset } of explanation.parse(0, 4000, 4400)) {
    expect(start).toBe(position ?? Math.min(start, 4000));
    position = start + length;
    expect(bytes.subarray(start - offset, position - offset)).toEqual(bytes.subarray(start, position));
  }
  expect(position).toBeGreaterThanOrEqual(4400);
});
