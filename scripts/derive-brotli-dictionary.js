/**
 * Gets Brotli's static dictionary and word transforms (RFC 7932, appendices A and B) out of Node's own decoder, by
 * having it decode streams that name each word and each transform. The RFC's checksums confirm both.
 */
import { brotliDecompressSync, constants, crc32 } from 'node:zlib';

/** NDBITS, §8, for the word lengths 4 to 24. */
const INDEX_BITS = [10, 10, 11, 11, 10, 10, 10, 10, 10, 9, 9, 8, 7, 7, 8, 7, 7, 6, 6, 5, 5];
const SHORTEST_WORD = 4;
const TRANSFORM_COUNT = 121;
/** The smallest window. Once it is full, the dictionary starts at a fixed distance. */
const WINDOW_BYTES = 1008;
const COPY_EXTRA_BITS = [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3];

/** What Node makes of a stream that is cut short after naming these words. */
function decodeWords(length, wordIds) {
  const bits = [];
  const write = (value, bitCount) => {
    for (let bit = 0; bit < bitCount; bit++) bits.push((value >> bit) & 1);
  };
  const writeOnlySymbol = (symbol, bitCount) => write(0b0001 | (symbol << 4), 4 + bitCount);
  const startMetaBlock = (byteCount, isUncompressed) =>
    write(((byteCount - 1) << 3) | (isUncompressed << 19), 20);

  write(0b0100001, 7);
  startMetaBlock(WINDOW_BYTES, 1);
  bits.push(...new Array((-bits.length & 7) + WINDOW_BYTES * 8).fill(0));

  let copyCode = 0;
  let copyExtra = length - 2;
  while (copyExtra >> COPY_EXTRA_BITS[copyCode]) copyExtra -= 1 << COPY_EXTRA_BITS[copyCode++];
  wordIds.forEach((wordId, index) => {
    // Only the last word may be transformed, so only its meta-block has a length that is not known.
    startMetaBlock(index === wordIds.length - 1 ? 100 : length, 0);
    write(0, 13); // One block type and one code for everything, and no direct distances.
    const shifted = WINDOW_BYTES + wordId + 4;
    const extraBits = 30 - Math.clz32(shifted);
    writeOnlySymbol(0, 8);
    writeOnlySymbol(copyCode < 8 ? 128 + copyCode : 184 + copyCode, 10);
    writeOnlySymbol(16 + 2 * (extraBits - 1) + ((shifted >> extraBits) & 1), 6);
    write(copyExtra, COPY_EXTRA_BITS[copyCode]);
    write(shifted, extraBits);
  });

  const stream = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, index) => (stream[index >> 3] |= bit << (index & 7)));
  const output = brotliDecompressSync(stream, { finishFlush: constants.BROTLI_OPERATION_FLUSH });
  return output.toString('latin1', WINDOW_BYTES);
}

/** The RFC's elementary transforms, in its order: identity, two of capitals, omit the first 1 to 9, omit the last 1 to 9. */
const OPERATIONS = Array.from({ length: 21 }, (_, id) => ({
  capitals: ['none', 'first', 'all'][id] ?? 'none',
  omittedFirst: id >= 3 && id < 12 ? id - 2 : 0,
  omittedLast: id >= 12 ? id - 11 : 0,
}));

function operate(word, { capitals, omittedFirst, omittedLast }) {
  const kept = word.slice(omittedFirst, word.length - omittedLast);
  if (capitals === 'first') return kept[0].toUpperCase() + kept.slice(1);
  return capitals === 'all' ? kept.toUpperCase() : kept;
}

/** Operations that omit less come first, so the first one whose result shows in the output is the one that was used. */
function deriveTransforms() {
  const length = 13;
  const indexBits = INDEX_BITS[length - SHORTEST_WORD];
  let index = 0;
  while (index < 1 << indexBits && decodeWords(length, [index]) !== 'international') index++;
  return Array.from({ length: TRANSFORM_COUNT }, (_, id) => {
    const output = decodeWords(length, [(id << indexBits) + index]);
    const operation = OPERATIONS.find((each) => output.includes(operate('international', each)));
    const [prefix, suffix] = output.split(operate('international', operation));
    return { prefix, operation, suffix };
  });
}

function confirm(what, text, checksum) {
  if (crc32(Buffer.from(text, 'latin1')) !== checksum)
    throw new Error(`The Brotli ${what} that Node gave does not have the CRC-32 in RFC 7932`);
}

/** Words and affixes are strings of bytes, a character for each. */
export function deriveBrotliDictionary() {
  const words = INDEX_BITS.map((indexBits, index) =>
    decodeWords(SHORTEST_WORD + index, [...new Array(1 << indexBits).keys()]),
  ).join('');
  confirm('dictionary', words, 0x5136cb04);
  const transforms = deriveTransforms();
  const asInTheRfc = ({ prefix, operation, suffix }) =>
    `${prefix}\0${String.fromCharCode(OPERATIONS.indexOf(operation))}${suffix}\0`;
  confirm('list of transforms', transforms.map(asInTheRfc).join(''), 0x3d965f81);
  return {
    words,
    indexBits: INDEX_BITS,
    transforms: transforms.map(({ prefix, operation, suffix }) => ({ prefix, ...operation, suffix })),
  };
}
