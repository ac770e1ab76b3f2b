/** What every registered format must do with damaged input. `npm run fuzz` runs the same fuzzer for longer. */
import { describe, expect, it } from 'vitest';
import { registry } from './registry.ts';
import { decodeWith, encodeWith } from './testing/coders.ts';
import { utf8 } from './testing/data.ts';
import { fuzzersOf } from './testing/fuzz/fuzz.ts';

/** These record neither an end nor a length, so a file cut between two of their units is a sound, shorter file. */
const CANNOT_ALWAYS_TELL = ['snappy', 'snappy-java', 'compress-z', 'lzss', 'bm', 'lzf'];

describe.each(registry.formats)('$id', (format) => {
  it('answers mutated files with output or a CodecError', async () => {
    for (const { run } of await fuzzersOf(format, 1)) {
      const { counts, failures } = await run(300);
      expect(failures).toEqual([]);
      expect(counts.refused).toBeGreaterThan(0);
    }
  });

  it('never takes a cut file for the whole', async () => {
    const data = utf8('one potato, two potato, three potato, four\n'.repeat(3));
    const file = await encodeWith(format, data);
    for (let length = 1; length < file.length; length++) {
      const outcome = await decodeWith(format, file.subarray(0, length), { size: data.length }).catch(
        (error) => error,
      );
      if (outcome instanceof Uint8Array && CANNOT_ALWAYS_TELL.includes(format.id)) {
        expect(outcome).toEqual(data.subarray(0, Math.min(outcome.length, data.length - 1)));
      } else {
        expect(outcome, `cut to ${length} bytes`).toMatchObject({ code: 'truncated' });
      }
    }
  });
});

it('the fuzzer notices a decoder that leaks an earlier job, and one that throws something else', async () => {
  const lz4Block = registry.get('lz4-block');
  let earlier = new Uint8Array(0);
  const leaky = function* (input) {
    const bytes = yield* input.readAll(1e6, 'leaky');
    yield earlier;
    earlier = bytes;
  };
  const careless = function* (input) {
    yield new Uint8Array(-1 - (yield* input.readAll(1e6, 'careless')).length);
  };
  for (const decoder of [leaky, careless]) {
    const [{ run }] = await fuzzersOf({ ...lz4Block, loadDecoder: async () => decoder }, 1);
    const { failures } = await run(20);
    expect(failures.length).toBeGreaterThan(10);
  }
});
