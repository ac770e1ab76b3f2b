/** Sound frames of every legacy version, with what they hold. The tests decode them, and the fuzzer starts from them. */
import { utf8 } from '../../../../testing/data.ts';
import * as build from './build.ts';

export const MINOR_VERSIONS = [1, 2, 3, 4, 5, 6, 7];
/** Bits 11 to 32 of the XXH64 of "abc". */
export const ABC_CHECKSUM = Number((0x44bc2cf5ad770999n >> 11n) & 0x3fffffn);

const SMALL_BYTES = Array.from({ length: 70 }, (_, index) => (index * index + (index >> 2)) % 4);
const SMALL_TEXT = String.fromCharCode(...SMALL_BYTES);

function samplesOf(version) {
  const samples = [];
  /** `isOdd` marks what no encoder wrote or the `zstd` tool cannot take, such as a v0.7 dictionary with a uniform tree. */
  const add = (name, blocks, text, { options = {}, isOdd = false, ...frameFields } = {}) => {
    const bytes = build.frame(version, blocks, frameFields);
    samples.push({ name: `v0.${version}: ${name}`, version, bytes, data: utf8(text), options, isOdd });
  };
  const block = (literals, list, mode?) =>
    build.compressedBlock(
      typeof literals === 'string' ? build.plainLiterals(version, literals) : literals,
      build.sequences(version, list, mode),
    );
  const back = (offset) => offset + (version > 5 ? 3 : 0);
  const repeat = version > 5 ? 1 : 0;
  const shortest = version > 5 ? 3 : 4;

  add('no blocks', [], '');
  add('a match into a raw block', [build.rawBlock('abcdef'), block('-!', [[1, back(6), 4]])], 'abcdef-bcde!');
  add('an RLE block', [build.rleBlock('z', 300)], 'z'.repeat(300), { isOdd: true });
  add('RLE literals', [block(build.plainLiterals(version, 'q', 40), [])], 'q'.repeat(40));
  add(
    'long lengths',
    [
      block(`${'x'.repeat(400)}${'y'.repeat(70)}`, [
        [400, back(1), 140],
        [70, back(1), 33_000],
      ]),
    ],
    `${'x'.repeat(540)}${'y'.repeat(33_070)}`,
  );
  add(
    'RLE tables',
    [
      block(
        'abcdef',
        [
          [3, back(2), 5],
          [3, back(2), 5],
        ],
        'RLE',
      ),
    ],
    'abcbcbcbdefefefe',
  );
  add(
    'a repeat offset',
    [
      block('abcd', [
        [3, back(3), 4],
        [1, repeat, 4],
      ]),
    ],
    'abcabcadcadc',
  );
  for (const form of ['uniform', 'plain', 'coded']) {
    add(`a ${form} Huffman tree`, [block(build.huffmanLiterals(version, SMALL_BYTES, form), [])], SMALL_TEXT);
  }
  // Codes 0 and 1 are all that the described tables have. Each of these copies from one byte back.
  const runs = [
    [1, 1, shortest],
    [1, repeat, shortest + 1],
  ];
  const runsOf = (first, second) => first.repeat(shortest + 1) + second.repeat(shortest + 2);
  add('described tables', [block('ab', runs, 'described')], runsOf('a', 'b'));

  if (version >= 2 && version <= 6) {
    const coded = (count, text) => block(build.codedLiterals(version, count, utf8(text)), []);
    add('one byte in place of Huffman streams', [coded(30, 'r')], 'r'.repeat(30));
    if (version !== 5) add('literals in place of Huffman streams', [coded(5, 'plain')], 'plain');
  }
  if (version >= 4) {
    const options = { dictionary: utf8('a plain dictionary') };
    add('a dictionary of content', [block('<>', [[1, back(17), 5]])], '<plain>', { options });
  }
  if (version >= 5) {
    const options = { dictionary: build.trainedDictionary(version, 'some content') };
    const blocks = [
      block(build.treelessLiterals([2, 3, 1]), runs, 'repeat'),
      block('', [[0, back(shortest * 2 + 11), 7]]),
    ];
    add('a dictionary with tables', blocks, `${runsOf('\x02', '\x03')}\x01content`, {
      options,
      isOdd: version === 7,
    });
  }
  if (version === 6)
    add('a size that is wrong', [build.rawBlock('abc')], 'abc', { header: [0x40, 2], isOdd: true });
  if (version === 7) {
    add('a checksum and a size', [build.rawBlock('abc')], 'abc', {
      header: [0x24, 3],
      checksum: ABC_CHECKSUM,
    });
    const dictionary = build.trainedDictionary(7, 'some content', { id: 9, repeatOffsets: [2, 5, 12] });
    const fields = { header: [0x01, 0x38, 9], options: { dictionary }, isOdd: true };
    add("a dictionary's ID and repeat offsets", [block('', [[0, 3, 4]])], 'some', fields);
  }
  return samples;
}

export const LEGACY_SAMPLES = MINOR_VERSIONS.flatMap(samplesOf);
