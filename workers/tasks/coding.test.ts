import { decompress as unzstd } from 'fzstd';
import { describe, expect, it } from 'vitest';
import { noise, wordy } from '../../codecs/testing/data.ts';
import { compress, decompress, verify } from './coding.ts';

const context = { report() {}, reportThrottled() {}, transfer() {} };
const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());
/** Spans several read slices and output parts. */
const data = Buffer.concat([wordy(300_000), noise(2_500_000), wordy(300_000, 2)]);
const job = { source: new Blob([data]), format: 'zstd' };

describe('coding tasks', () => {
  it('compress a blob to what an independent decoder restores', async () => {
    const { output } = await compress(job, context);
    expect(data.equals(unzstd(await bytesOf(output)))).toBe(true);
  });

  it('keep what was decoded before a fault', async () => {
    const { output } = await compress(job, context);
    const result = await decompress({ source: output.slice(0, 1_000_000), format: 'zstd' }, context);
    expect(result.fault).toMatchObject({ code: 'truncated' });
    expect(result.output.size).toBeGreaterThan(900_000);
    expect((await bytesOf(result.output)).equals(data.subarray(0, result.output.size))).toBe(true);
  });

  it('verify only the very same bytes', async () => {
    const { output } = await compress(job, context);
    const against = (...parts) => verify({ ...job, source: new Blob(parts), output });
    await expect(against(data)).resolves.toBeUndefined();
    const changed = Buffer.from(data);
    changed[600_001] ^= 1;
    await expect(against(changed)).rejects.toThrow('at byte 600001');
    await expect(against(data, 'x')).rejects.toThrow(`at byte ${data.length}`);
    await expect(against(data.subarray(0, 10))).rejects.toThrow('at byte 10');
  });
});
