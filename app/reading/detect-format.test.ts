import { expect, it } from 'vitest';
import { fromHex } from '../../codecs/testing/data.ts';
import { detectFormat } from './detect-format.ts';

it('reads on past a skippable frame that is longer than the first head', async () => {
  const blob = new Blob([fromHex('502a4d18 00000100'), new Uint8Array(65536), fromHex('04224d18')]);
  expect(await detectFormat(blob)).toBe('lz4');
  expect(await detectFormat(new Blob([]))).toBeUndefined();
});
