/** The tests that all the plain formats share. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeWith, encodeWith, expectSameBytes } from './coders.ts';
import { anyData, utf8 } from './data.ts';
import { describeVectorInspections, expectSoundInspection } from './inspection.ts';
import { describeVectors, forEachVector, vectorsIn } from './vectors.ts';

export const soundVectors = (format, folder = format.id) =>
  vectorsIn(folder).filter((vector) => vector.format === format.id && !vector.expect.error);

export const contentOf = (format, vector) => decodeWith(format, vector.bytes(), vector.decodeOptions());

/** `options` is an arbitrary, and `shape` turns any bytes into input that the format takes. */
export function describeFormat(
  format,
  { folder = format.id, options = fc.constant({}), shape = (data) => data },
) {
  describeVectors(format, folder);
  describeVectorInspections(format, folder);

  it(`${format.id} restores any data, and Inspect explains every bit`, () =>
    fc.assert(
      fc.asyncProperty(anyData(5000).map(shape), options, async (data, chosen) => {
        const { output } = await expectSoundInspection(
          format,
          await encodeWith(format, data, chosen),
          chosen,
        );
        expectSameBytes(output, data);
      }),
      { seed: 7, numRuns: 40 },
    ));

  it(`${format.id} restores long repetitive data, and stops at maxOutputSize`, async () => {
    const data = utf8(`${'a'.repeat(150_000)}\n${'abcdefg\n'.repeat(20_000)}`);
    const file = await encodeWith(format, data);
    expectSameBytes(await decodeWith(format, file, { maxOutputSize: data.length }), data);
    await expectFault(format, file, 'limit', /maxOutputSize/, { maxOutputSize: data.length - 1 });
  });
}

/** `encode` gets a vector's content and the vector. */
export function describeExactBytes(format, encode, folder = format.id) {
  forEachVector(`${format.id} writes the original's bytes`, soundVectors(format, folder), async (vector) =>
    expectSameBytes(await encode(await contentOf(format, vector), vector), vector.bytes()),
  );
}

export function itIsAsSmallAsTheOriginal(format, encode) {
  const vectors = soundVectors(format);
  it.skipIf(vectors.length === 0)(`${format.id} is at most 2% larger than the original`, async () => {
    let [ourBytes, theirBytes] = [0, 0];
    for (const vector of vectors) {
      const content = await contentOf(format, vector);
      const file = await encode(content, vector);
      expectSameBytes(await decodeWith(format, file), content);
      ourBytes += file.length;
      theirBytes += vector.bytes().length;
    }
    expect(ourBytes).toBeLessThanOrEqual(theirBytes * 1.02);
  });
}

export async function expectFault(format, file, code, message, options?) {
  await expect(decodeWith(format, file, options)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
}

/** Runs `code`, such as `encodeWith`, and returns its notices. */
export async function noticesOf(code, format, data, options?) {
  const notices = [];
  await code(format, data, { ...options, onNotice: (message) => notices.push(message) });
  return notices;
}
