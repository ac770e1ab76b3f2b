import { describe, expect, it } from 'vitest';
import { CodecError } from '../../core/errors.ts';
import { resolveSettings } from '../../core/resolve-settings.ts';
import { registry } from '../../registry.ts';
import { encodeWith } from '../coders.ts';
import { fromHex, utf8, wordy } from '../data.ts';
import { lacksTool } from '../tools.ts';
import { judge } from './differential.ts';
import { fuzzersOf } from './fuzz.ts';
import { mend } from './mend.ts';
import { ORACLES } from './oracles.ts';
import { compareOutcomes, decodeCase } from './outcome.ts';

const pairs = Object.entries(ORACLES).flatMap(([set, oracles]) => oracles.map((oracle) => ({ set, oracle })));

for (const { set, oracle } of pairs) {
  it.skipIf(oracle.isTool && lacksTool(oracle.name))(
    `${set} gets the verdicts of ${oracle.name}`,
    async () => {
      const fuzzers = await fuzzersOf(registry.get(set.replace('-legacy', '')), 1);
      const { counts, failures } = await fuzzers
        .find(({ name }) => name === set)
        .run(oracle.isTool ? 100 : 400, oracle);
      expect(failures).toEqual([]);
      expect(counts['both accept']).toBeGreaterThan(0);
      expect(counts['both refuse']).toBeGreaterThan(0);
    },
  );
}

const GZIP_HEADER = '1f8b 08 00 00000000 00 03';
const EMPTY_LZOP =
  '894c5a4f000d0a1a0a 104020a00940010503000009000081a46553f1000000000005656d7074795371066e 00000000';

for (const [id, name, hex, verdict] of [
  ['gzip', 'one byte after a gzip member', `${GZIP_HEADER} 0300 00000000 00000000 78`, 'trailing-bytes'],
  [
    'gzip',
    'a distance beyond the start of a gzip member',
    `${GZIP_HEADER} 6300c23e2e00 78fd17f4 06000000`,
    'corrupt',
  ],
  ['lzop', 'a cut magic after an lzop member', `${EMPTY_LZOP} 89`, 'truncated'],
  ['lzop', 'a damaged magic after an lzop member', `${EMPTY_LZOP} 8b4c5a4f000d0a1a0a`, 'trailing-bytes'],
]) {
  it.skipIf(lacksTool(id))(`${name} is ${verdict}, which is a known difference`, async () => {
    const [format, [oracle], bytes] = [registry.get(id), ORACLES[id], fromHex(hex)];
    const outcome = decodeCase(await format.loadDecoder(), bytes, resolveSettings(format, 'decode'));
    expect(outcome.error?.code ?? outcome.notices[0].kind).toBe(verdict);
    const each = { bytes, options: {}, outcome };
    expect(judge(id, oracle, each, oracle.decode([each])[0])).toBe(`known: ${name}`);
  });
}

describe('the comparison', () => {
  const accepted = (text, notices = []) => ({ output: utf8(text), notices });
  const stopped = (text, code, reason = 'No', faultByte = 0) => ({
    ...accepted(text),
    error: new CodecError(code, reason, faultByte * 8),
  });
  const lenient = [{ kind: 'lenient', message: 'A rule', fieldBit: 0 }];
  const verdict = (outcome, theirs) =>
    judge('lz4', { name: 'lz4' }, { bytes: fromHex('1061 0000'), options: {}, outcome }, theirs);

  it.each([
    ['other bytes', accepted('ab'), accepted('ax')],
    ['fewer bytes', accepted('a'), accepted('ab')],
    ['other bytes despite a notice', accepted('ab', lenient), accepted('ax')],
    ['other bytes before a limit', stopped('ab', 'limit'), stopped('axc', 'limit')],
    ['more before a limit than the other has in all', stopped('abc', 'limit'), accepted('ab')],
    ['acceptance with no notice', accepted('ab'), stopped('', 'corrupt')],
    ['a refusal for no known reason', stopped('', 'corrupt'), accepted('ab')],
    [
      'a known reason that the file belies',
      stopped('a', 'corrupt', 'A match offset is 0, but', 1),
      accepted('ab'),
    ],
    [
      'other bytes before a known difference',
      stopped('x', 'corrupt', 'A match offset is 0, but', 2),
      accepted('ab'),
    ],
  ])('fails on %s', (_, ours, theirs) => {
    expect(() => verdict(ours, theirs)).toThrow(/differ/);
    expect(() => compareOutcomes(ours, theirs, 'again')).toThrow();
  });

  it('passes a notice, a known difference and an equal start', () => {
    expect(verdict(accepted('ab', lenient), stopped('', 'corrupt'))).toMatch(/notice/);
    expect(verdict(stopped('a', 'corrupt', 'A match offset is 0, but', 2), accepted('ab'))).toMatch(/^known/);
    expect(verdict(stopped('a', 'limit'), accepted('ab'))).toMatch(/limit/);
  });
});

it.each(['zstd', 'lz4', 'gzip', 'zlib', 'bzip2', 'xz', 'lzip', 'lzop'])(
  'mends every checksum of %s',
  async (id) => {
    const format = registry.get(id);
    const [decoder, settings] = [await format.loadDecoder(), resolveSettings(format, 'decode')];
    const sound = await encodeWith(format, wordy(40));
    const unmended = [];
    let spoiltCount = 0;
    for (let index = 0; index < sound.length; index++) {
      const bytes = sound.with(index, sound[index] ^ 4);
      const errorNow = () => decodeCase(decoder, bytes, settings).error;
      if (errorNow()?.code !== 'checksum') continue;
      spoiltCount++;
      for (let left = 5; left > 0 && mend(bytes, errorNow()); left--);
      if (errorNow()?.code === 'checksum') unmended.push(errorNow().message);
    }
    expect(spoiltCount).toBeGreaterThan(0);
    expect(unmended).toEqual([]);
  },
);
