import { describe, expect, it } from 'vitest';
import { CodecError } from '../../core/errors.ts';
import { resolveSettings } from '../../core/resolve-settings.ts';
import { registry } from '../../registry.ts';
import { encodeWith } from '../coders.ts';
import { utf8, wordy } from '../data.ts';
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

describe('the comparison', () => {
  const accepted = (text, notices = []) => ({ output: utf8(text), notices });
  const stopped = (text, code, reason = 'No') => ({ ...accepted(text), error: new CodecError(code, reason) });
  const lenient = [{ kind: 'lenient', message: 'A rule', fieldBit: 0 }];
  const verdict = (outcome, theirs) =>
    judge('lz4', { name: 'lz4' }, { bytes: utf8('x'), options: {}, outcome }, theirs);

  it.each([
    ['other bytes', accepted('ab'), accepted('ax')],
    ['fewer bytes', accepted('a'), accepted('ab')],
    ['other bytes despite a notice', accepted('ab', lenient), accepted('ax')],
    ['other bytes before a limit', stopped('ab', 'limit'), stopped('axc', 'limit')],
    ['more before a limit than the other has in all', stopped('abc', 'limit'), accepted('ab')],
    ['acceptance with no notice', accepted('ab'), stopped('', 'corrupt')],
    ['a refusal for no known reason', stopped('', 'corrupt'), accepted('ab')],
  ])('fails on %s', (_, ours, theirs) => {
    expect(() => verdict(ours, theirs)).toThrow(/differ/);
    expect(() => compareOutcomes(ours, theirs, 'again')).toThrow();
  });

  it('passes a notice, a known difference and an equal start', () => {
    expect(verdict(accepted('ab', lenient), stopped('', 'corrupt'))).toMatch(/notice/);
    expect(verdict(stopped('a', 'corrupt', 'A match offset is 0, but'), accepted('ab'))).toMatch(/^known/);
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
