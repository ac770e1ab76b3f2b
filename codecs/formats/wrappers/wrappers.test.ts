import snappyjs from 'snappyjs';
import { describe, expect, it } from 'vitest';
import { generateSample } from '../../samples/generate.ts';
import { decodeWith, encodeWith } from '../../testing/coders.ts';
import { expectSoundInspection } from '../../testing/inspection.ts';
import { wrappers } from './descriptor.ts';

const byId = (id) => wrappers.find((format) => format.id === id);
const compress = (id, data) => encodeWith(byId(id), data);
const decompress = (data, { format }) => decodeWith(byId(format), data);
const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const text = (data) => Buffer.from(data).toString('latin1');
const JAVA_HEADER = '82534e4150505900 00000001 00000001';

it.each([
  ['mozlz4', '6d6f7a4c7a343000 02000000 206869'],
  ['lz4-sized', '02000000 206869'],
  ['lz4-hadoop', '00000002 00000003 206869'],
  ['snappy-hadoop', '00000002 00000004 02046869'],
  ['snappy-java', `${JAVA_HEADER} 00000004 02046869`],
])('%s reads and writes its layout', async (format, hex) => {
  expect(text(await decompress(bytes(hex), { format }))).toBe('hi');
  expect(text(await compress(format, Buffer.from('hi')))).toBe(text(bytes(hex)));
  await expect(decompress(bytes(hex).subarray(0, -1), { format })).rejects.toMatchObject({
    code: 'truncated',
  });
});

it('reads a Hadoop group of several blocks, and checks its size', async () => {
  const format = 'lz4-hadoop';
  expect(text(await decompress(bytes('00000002 00000002 1068 00000002 1069'), { format }))).toBe('hi');
  await expect(decompress(bytes('00000001 00000003 206869'), { format })).rejects.toThrow('make 2 bytes');
});

it('reads joined snappy-java streams with blocks from snappyjs', async () => {
  const block = snappyjs.compress(Buffer.from('ab'.repeat(99)));
  const stream = Buffer.concat([bytes(`${JAVA_HEADER} 000000`), Buffer.of(block.length), block]);
  expect(text(await decompress(Buffer.concat([stream, stream]), { format: 'snappy-java' }))).toBe(
    'ab'.repeat(198),
  );
});

describe('lz4-java', () => {
  const format = 'lz4-java';
  // From LZ4BlockOutputStream 1.8.0 with blocks of 64 bytes: a compressed one, a stored one and the end.
  const stream = bytes(
    '4c5a34426c6f636b 20 0c000000 40000000 7e03d505 2f6162020026506261626162' +
      '4c5a34426c6f636b 10 04000000 04000000 ecc7a60b 7461696c' +
      '4c5a34426c6f636b 10 00000000 00000000 00000000',
  );
  const content = `${'ab'.repeat(32)}tail`;

  it('reads joined streams', async () => {
    expect(text(await decompress(Buffer.concat([stream, stream]), { format }))).toBe(content + content);
    expect(text((await expectSoundInspection(byId(format), stream)).output)).toBe(content);
  });

  it('writes the same stored block', async () => {
    expect(text(await compress(format, Buffer.from('tail')))).toContain(text(stream.subarray(42, 58)));
  });

  it('notices a changed byte, a missing end and other data', async () => {
    const faultOf = (data) => decompress(data, { format }).catch(({ code, reason }) => `${code}: ${reason}`);
    expect(await faultOf(Buffer.from(text(stream).replace('tail', 'tall'), 'latin1'))).toMatch(/^checksum/);
    expect(await faultOf(stream.subarray(0, -21))).toMatch(/^truncated.*empty block/);
    expect(await faultOf(Buffer.concat([stream, bytes('00')]))).toMatch(/after the end/);
  });
});

describe.each(wrappers)('$id', (format) => {
  it.each([0, 140_000])('accounts for every bit around %i bytes', async (size) => {
    const data = generateSample('logs', 140_000).subarray(0, size);
    const { output } = await expectSoundInspection(format, await compress(format.id, data));
    expect(Buffer.compare(output, data)).toBe(0);
  });
});
