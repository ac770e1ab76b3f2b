import fc from 'fast-check';
import { xxhash32 } from 'hash-wasm';
import lz4js from 'lz4js';
import { describe, expect, it } from 'vitest';
import { concatBytes, littleEndian } from '../../core/bytes.ts';
import { CodecError } from '../../core/errors.ts';
import { Input } from '../../core/input.ts';
import { resolveSettings } from '../../core/resolve-settings.ts';
import { decodeInChunks, decodeWith, encodeWith, expectSameBytes } from '../../testing/coders.ts';
import { anyData, fromHex, mixed, noise, utf8, wordy } from '../../testing/data.ts';
import { decode } from './decode.ts';
import { lz4, lz4Block } from './descriptor.ts';
import { kernels } from './kernels/compiled/decoder.ts';
import { BLOCK_DONE, CONTENT_HASH_STATE, DECODER_OUTPUT } from './kernels/layout.ts';

const hashOf = async (bytes) => parseInt(await xxhash32(bytes), 16);

/** A frame from its descriptor and what follows the header checksum, both in hex. */
async function frame(descriptor, body) {
  const checksum = ((await hashOf(fromHex(descriptor))) >>> 8) & 0xff;
  return concatBytes([fromHex(`04224d18 ${descriptor}`), [checksum], fromHex(body)]);
}

function decodeUntilFault(file) {
  const pieces = [];
  try {
    for (const step of decode(Input.of(file), resolveSettings(lz4, 'decode'))) {
      if (step instanceof Uint8Array) pieces.push(step.slice());
    }
  } catch (error) {
    return { output: concatBytes(pieces), error };
  }
  return { output: concatBytes(pieces) };
}

describe('frames', () => {
  it('decodes what lz4js writes', async () => {
    const decodes = async (data) =>
      expectSameBytes(await decodeWith(lz4, Uint8Array.from(lz4js.compress(data))), data);
    await fc.assert(fc.asyncProperty(anyData(60_000), decodes), { seed: 1, numRuns: 40 });
  });

  it('takes an empty stored block for a block, not the end mark', async () => {
    const file = await frame('6040', '00000080 01000080 61 00000000');
    expect(await decodeInChunks(lz4, file, 1)).toEqual(utf8('a'));
  });

  it('lets only linked blocks refer to earlier ones', async () => {
    const body = '02000080 6162 05000000 000200 1063 00000000';
    expect(await decodeWith(lz4, await frame('4040', body))).toEqual(utf8('abababc'));
    await expect(decodeWith(lz4, await frame('6040', body))).rejects.toThrow('offset is 2');
  });

  it.each([
    ['a040', '', 'unsupported', 'version is 2', 4],
    ['6240', '', 'corrupt', 'reserved bit', 4],
    ['6041', '', 'corrupt', 'BD byte is 01000001', 5],
    ['6030', '', 'corrupt', 'size code is 3', 5],
    ['6040', '01000100', 'corrupt', 'block size is 65537', 7],
    ['6040', '04000000 1061 0000', 'corrupt', 'offset is 0', 13],
    ['6040', '04000000 1061 0100', 'corrupt', 'without its last sequence', 15],
    ['6040', '02000000 3061', 'corrupt', "1 of a sequence's 3 literals", 12],
    ['6040', '03000000 1061 01', 'corrupt', 'inside a match offset', 13],
    ['6040', '02000000 f0ff', 'corrupt', 'extra bytes of a length', 12],
    ['6040', `07010000 1f61 0100 ${'ff'.repeat(257)} 00 00`, 'corrupt', 'over the 65536', 11],
    ['6140 2a000000', '04000000 00010000', 'dictionary', 'ID 42', 16],
    ['6840 0200000000000000', '01000080 61 00000000', 'corrupt', 'content size is 2', 6],
    ['6840 ffffffffffff0000', '00000000', 'corrupt', 'decode to 0 bytes', 6],
    ['7040', '01000080 61 00000000', 'checksum', 'block checksum', 12],
    ['6440', '00000000 00000000', 'checksum', 'content checksum', 11],
    ['6040', '00000000 61626364', 'corrupt', 'follows the last frame', 11],
  ])('locates fault %#', async (descriptor, body, code, words, offset) => {
    const { error } = decodeUntilFault(await frame(descriptor, body));
    expect(error.message).toContain(words);
    expect([error.code, Math.floor(error.bitOffset / 8)]).toEqual([code, offset]);
  });

  it.each([{ linkedBlocks: true }, { blockChecksum: true }])(
    'foretells an unrecorded size with %o',
    async (options) => {
      for (const data of [
        concatBytes([noise(70_000), wordy(70_000)]),
        concatBytes([wordy(70_000), noise(70_000)]),
      ]) {
        const file = await encodeWith(lz4, data, { blockSize: 65536, ...options });
        const [firstStep] = decode(Input.of(file), resolveSettings(lz4, 'decode'));
        expect(firstStep).toEqual({ kind: 'expect-output', byteCount: data.length });
      }
    },
  );

  it('keeps the blocks before a damaged last one', async () => {
    const { output, error } = decodeUntilFault(await frame('6040', '02000000 1061 03000000 000000 00000000'));
    expect([output, error.code]).toEqual([utf8('a'), 'corrupt']);
  });

  it('passes over wrong checksums when told to', async () => {
    const file = fromHex('04224d18 7440 00 01000080 61 00000000 00000000 00000000');
    expect(await decodeWith(lz4, file, { checksum: false })).toEqual(utf8('a'));
  });

  it('accepts the size that Linux appends to a legacy frame', async () => {
    const notices = [];
    const file = concatBytes([fromHex('02214c18 02000000 1061'), littleEndian(1, 4)]);
    expect(await decodeWith(lz4, file, { onNotice: (notice) => notices.push(notice) })).toEqual(utf8('a'));
    expect(notices).toHaveLength(1);
  });
});

describe('damage', () => {
  it.each([wordy(600), noise(300)])('gives the content before a cut, wherever it is (%#)', async (data) => {
    const file = await encodeWith(lz4, data, { blockChecksum: true });
    let recoveredBytes = 0;
    for (let length = 0; length < file.length; length++) {
      const { output, error } = decodeUntilFault(file.subarray(0, length));
      expect([error.code, error.bitOffset]).toEqual(['truncated', length * 8]);
      expect(output.length).toBeGreaterThanOrEqual(
        Math.max(recoveredBytes, Math.min(length / 2 - 11, data.length)),
      );
      recoveredBytes = output.length;
      expectSameBytes(output, data.subarray(0, recoveredBytes));
    }
    expect(recoveredBytes).toBe(data.length);
  });

  it('gives the content or a CodecError for every flipped bit', async () => {
    const data = concatBytes([wordy(200), mixed(1500, 3), new Uint8Array(700), wordy(100)]);
    const file = await encodeWith(lz4, data);
    for (let bit = 0; bit < file.length * 8; bit += 3) {
      const { output, error } = decodeUntilFault(file.with(bit >> 3, file[bit >> 3] ^ (1 << (bit & 7))));
      if (error) expect(error).toBeInstanceOf(CodecError);
      else expectSameBytes(output, data);
    }
  });
});

describe('raw blocks', () => {
  it('repeats every short offset to every length', async () => {
    const literals = noise(40);
    const tail = noise(60, 2);
    for (let offset = 1; offset <= 40; offset++) {
      for (const length of [4, 15, 16, 17, 18, 19, 32, 33, 100, 273]) {
        const [half, extension] = length < 19 ? [length - 4, []] : [15, [length - 19]];
        const block = concatBytes([[0xf0 | half, 25], literals, [offset, 0], extension, [0xf0, 45], tail]);
        const match = Array.from({ length }, (_, index) => literals[40 - offset + (index % offset)]);
        expectSameBytes(await decodeWith(lz4Block, block), concatBytes([literals, match, tail]));
      }
    }
  });

  it('needs no size, even for sequences longer than its window', async () => {
    const data = concatBytes([wordy(300_000), new Uint8Array(700_000), noise(1_500_000), wordy(1000)]);
    expectSameBytes(await decodeWith(lz4Block, await encodeWith(lz4Block, data)), data);
  });

  it('checks a size that is given', async () => {
    const block = fromHex('20 6162');
    await expect(decodeWith(lz4Block, block, { size: 1 })).rejects.toThrow('over the 1 given');
    await expect(decodeWith(lz4Block, block, { size: 2 ** 50 })).rejects.toThrow('decodes to 2 bytes');
  });

  it('refuses a length that overflows 32 bits', async () => {
    const block = concatBytes([fromHex('1f61 0100'), new Uint8Array(16_843_009).fill(255), [0, 0]]);
    await expect(decodeWith(lz4Block, block)).rejects.toThrow('makes 4294967315 bytes');
  });
});

describe('the kernel', () => {
  const [source, output, records] = [0, 1000, 2000].map((offset) => DECODER_OUTPUT + offset);

  function kernelHolding(bytes) {
    const kernel = kernels.acquire();
    kernel.reserve(records + 1000);
    kernel.bytes.set(bytes, source);
    return kernel;
  }

  it('traces sequences on its quick and careful paths', () => {
    const block = concatBytes([fromHex('21 6162 0200 0f 0100 03 f0 23'), noise(50)]);
    const { exports, bytes } = kernelHolding(block);
    expect(exports.traceSequences(source, source + block.length, output, records, output, records)).toBe(
      BLOCK_DONE,
    );
    expect([...new Uint32Array(bytes.slice(records, exports.traceStop()).buffer)]).toEqual(
      [
        [source, 2, 5, 2],
        [source + 5, 0, 22, 1],
        [source + 9, 50, 0, 0],
      ].flat(),
    );
  });

  it('computes the XXH32 of hash-wasm, however the input is split', async () => {
    const data = noise(70);
    const { exports } = kernelHolding(data);
    for (let length = 0; length <= data.length; length++) {
      const expected = await hashOf(data.subarray(0, length));
      for (const step of [1, 5, 16, 23, 70]) {
        exports.xxh32Reset(CONTENT_HASH_STATE);
        for (let done = 0; done < length; done += step) {
          exports.xxh32Update(CONTENT_HASH_STATE, source + done, Math.min(step, length - done));
        }
        expect(exports.xxh32Digest(CONTENT_HASH_STATE) >>> 0).toBe(expected);
      }
    }
  });
});

describe('offsets in the middle of a block', () => {
  const blockWith = (literalLength, offset, matchField) => {
    const extension = [
      ...Array(Math.floor((literalLength - 15) / 255)).fill(255),
      (literalLength - 15) % 255,
    ];
    const [half, ...matchExtension] = matchField;
    const first = concatBytes([[0xf0], extension, new Uint8Array(literalLength), [1, 0]]);
    return concatBytes([first, [half], littleEndian(offset, 2), matchExtension, [0xf0, 85], noise(100)]);
  };

  it.each([[[0]], [[15, 1]]])('are checked before and after the history fills (%j)', async (matchField) => {
    for (const historyBytes of [100, 65534, 65535, 70_000]) {
      const decodeAt = (offset) => decodeWith(lz4Block, blockWith(historyBytes - 4, offset, matchField));
      await expect(decodeAt(0)).rejects.toThrow('offset is 0');
      await expect(decodeAt(Math.min(historyBytes, 65535))).resolves.toBeInstanceOf(Uint8Array);
      if (historyBytes < 65535) await expect(decodeAt(historyBytes + 1)).rejects.toThrow('reach back only');
    }
  });
});
