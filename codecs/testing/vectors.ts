/** The optional folder of files written by other programs, named by `VECTORS_DIR`. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { CodecError } from '../core/errors.ts';
import { decodeInChunks, decodeWith } from './coders.ts';

const root = process.env.VECTORS_DIR;
const hasVectors = Boolean(root);

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

export const readVectorFile = (folder, file) => new Uint8Array(readFileSync(path.join(root, folder, file)));

/** A folder's manifest entries, each with `bytes()` and `decodeOptions()`. Empty without `VECTORS_DIR`. */
export function vectorsIn(folder) {
  if (!root) return [];
  return JSON.parse(readFileSync(path.join(root, folder, 'manifest.json'), 'utf8')).map((entry) => ({
    ...entry,
    bytes: () => readVectorFile(folder, entry.file),
    decodeOptions: () => ({
      ...entry.options,
      dictionary: entry.dictionary ? readVectorFile(folder, entry.dictionary) : undefined,
    }),
  }));
}

/** One test for each vector, or one visibly skipped test when there are none. */
export function forEachVector(title, vectors, test) {
  describe(title, () => {
    if (!hasVectors) it.skip('needs VECTORS_DIR');
    for (const vector of vectors) it(vector.file, () => test(vector));
  });
}

/** Checks that a format decodes its vectors, whole and in small chunks, and refuses the bad ones. */
export function describeVectors(format, folder = format.id) {
  const vectors = vectorsIn(folder).filter((vector) => vector.format === format.id);
  forEachVector(`${format.id} vectors`, vectors, async (vector) => {
    const bytes = vector.bytes();
    const options = vector.decodeOptions();
    const chunkBytes = bytes.length < 2000 ? 1 : 4093;
    for (const decode of [
      () => decodeWith(format, bytes, options),
      () => decodeInChunks(format, bytes, chunkBytes, options),
    ]) {
      if (vector.expect.error) {
        await expect(decode()).rejects.toBeInstanceOf(CodecError);
      } else {
        const output = await decode();
        expect({ size: output.length, sha256: sha256(output) }).toEqual(vector.expect);
      }
    }
  });
}
