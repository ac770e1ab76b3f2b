/** Assembles small legacy frames field by field. `version` is the minor version, 1 to 7. */
import { bigEndian, concatBytes, floorLog2, littleEndian } from '../../../../core/bytes.ts';
import { utf8 } from '../../../../testing/data.ts';
import { SEQUENCE_ALPHABETS } from '../../sequence-codes.ts';
import { buildTable, flatTable } from '../fse.ts';

const join = (...pieces) => concatBytes(pieces);

/** An FSE description that gives the symbols 0 and 1 half of 32 states each, and its table. */
const TWO_SYMBOLS = [0x10, 0x3f];
const tableOf = (accuracyLog, counts) => buildTable({ accuracyLog, counts, origin: 0 });
const TWO_SYMBOL_TABLE = tableOf(5, [16, 16]);

/** Fields of `[value, bitCount]`, in the order in which they are read. */
function backward(fields) {
  let number = 1n;
  for (const [value, bitCount] of fields) number = (number << BigInt(bitCount)) | BigInt(value);
  const bytes = [];
  for (; number > 0n; number >>= 8n) bytes.push(Number(number & 255n));
  return bytes;
}

/** The field that leads to each symbol's state. With `endsAtZero`, one more leads on to state 0. */
function stateFields({ states, accuracyLog }, symbols, endsAtZero) {
  const fields = [];
  let next = endsAtZero ? 0 : undefined;
  for (const wanted of symbols.toReversed()) {
    const state = states.findIndex(
      ({ symbol, baseline, bitCount }) =>
        symbol === wanted && (next === undefined || (next >= baseline && next < baseline + 2 ** bitCount)),
    );
    if (next !== undefined) fields.unshift([next - states[state].baseline, states[state].bitCount]);
    next = state;
  }
  return [[next ?? 0, accuracyLog], ...fields];
}

export function frame(version, blocks, { header, checksum = 0 } = {}) {
  const magic = version === 1 ? [0xfd, 0x2f, 0xb5, 0x1e] : [0x20 + version, 0xb5, 0x2f, 0xfd];
  // A window of several blocks, or the `zstd` tool's v0.5 decoder writes each block over the one before.
  const plainHeader = version < 4 ? [] : version < 7 ? [0x09] : [0x00, 0x38];
  return join(magic, header ?? plainHeader, ...blocks, bigEndian(0xc00000 + checksum, 3));
}

export const rawBlock = (text) => join(bigEndian(0x400000 + text.length, 3), utf8(text));
export const rleBlock = (letter, size) => join(bigEndian(0x800000 + size, 3), utf8(letter));
export const compressedBlock = (...sections) => join(bigEndian(join(...sections).length, 3), ...sections);

/** With `runLength`, `text` is the one letter to repeat. */
export function plainLiterals(version, text, runLength?) {
  const [type, count] = runLength === undefined ? [1, text.length] : [2, runLength];
  if (version === 1) return join(bigEndian((type << 22) + count, 3), utf8(text));
  if (version < 5) return join(littleEndian(type + count * 4, 3), utf8(text));
  return join(bigEndian(((type + 1) << 14) + (2 << 12) + count, 2), utf8(text));
}

/** The header for `count` literals in four Huffman streams, and then `data`. */
export function codedLiterals(version, count, data) {
  if (version === 1) return join(bigEndian(data.length + 2, 3), bigEndian(count, 2), data);
  if (version < 5) return join(littleEndian(count * 4 + data.length * 2 ** 21, 5), data);
  return join(bigEndian((count << 10) + data.length, 3), data);
}

/** The three ways to describe the code in which each of the bytes 0 to 3 is its own two bits. */
export function tree(version, form) {
  if (form === 'uniform') return [244];
  if (form === 'plain') return [130, 0x11, 0x10];
  const [even, odd] = [[1, 1], [1]].map((weights) => stateFields(TWO_SYMBOL_TABLE, weights, version < 6));
  const data = [
    ...TWO_SYMBOLS,
    ...backward(even.flatMap((field, at) => (odd[at] ? [field, odd[at]] : [field]))),
  ];
  return [data.length, ...data];
}

const huffmanStream = (literals) => backward(literals.map((literal) => [literal, 2]));

export function huffmanLiterals(version, literals, form) {
  const count = literals.length;
  const streamOf = (at) =>
    version > 1 ? Math.floor(at / Math.ceil(count / 4)) : at < (count & ~15) ? at % 4 : 0;
  const streams = [0, 1, 2, 3].map((number) =>
    huffmanStream(literals.filter((_, at) => streamOf(at) === number)),
  );
  const sizes = streams.slice(0, 3).map((stream) => littleEndian(stream.length, 2));
  return codedLiterals(version, count, join(tree(version, form), ...sizes, ...streams));
}

export function treelessLiterals(literals) {
  const stream = huffmanStream(literals);
  return join(bigEndian((5 << 20) + (literals.length << 10) + stream.length, 3), stream);
}

/** Its tables are those that `sequences` calls `described`. */
export function trainedDictionary(version, content, { id = 0, repeatOffsets = [1, 4, 8] } = {}) {
  const words = (...values) => (version === 7 ? values.map((value) => littleEndian(value, 4)) : []);
  const tables = [tree(version, 'uniform'), TWO_SYMBOLS, TWO_SYMBOLS, TWO_SYMBOLS];
  return join(
    [0x30 + version, 0xa4, 0x30, 0xec],
    ...words(id),
    ...tables,
    ...words(...repeatOffsets),
    utf8(content),
  );
}

/** The code and the extra bits of each of a sequence's three values. Long lengths are added to `dumps`. */
function codesOf(version, values, dumps) {
  if (version > 5) {
    return SEQUENCE_ALPHABETS.map(({ baselines, extraBits }, index) => {
      const code = baselines.findLastIndex((baseline) => baseline <= values[index]);
      return { code, extra: [values[index] - baselines[code], extraBits[code]] };
    });
  }
  const lengthCode = (value, escape) => {
    const wide = version < 5 ? [value, 3] : value < 2 ** 15 ? [value * 2, 2] : [value * 2 + 1, 3];
    if (value >= escape)
      dumps.push(...(value - escape < 255 ? [value - escape] : [255, ...littleEndian(...wide)]));
    return { code: Math.min(value, escape) };
  };
  const [literalLength, offset, matchLength] = values;
  const log = floorLog2(offset);
  const offsetCode =
    offset === 0 ? { code: 0, extra: [0, 0] } : { code: log + 1, extra: [offset - 2 ** log, log] };
  return [lengthCode(literalLength, 63), offsetCode, lengthCode(matchLength - 4, 127)];
}

/**
 * A sequences section of `[literalLength, offset, matchLength]`, with offsets as stored: 0 repeats one up to v0.5, and
 * after that they are Offset_Values. `mode` is that of all three tables: `builtIn`, `RLE`, `described` or `repeat`.
 */
export function sequences(version, list, mode = 'builtIn') {
  const { length } = list;
  const longCount =
    length < 0x7f00 ? bigEndian(0x8000 + length, 2) : join([255], littleEndian(length - 0x7f00, 2));
  const count = version < 5 ? littleEndian(length, 2) : length < 128 ? [length] : longCount;
  if (length === 0 && version >= 5) return join(count);

  const dumps = [];
  const coded = list.map((values) => codesOf(version, values, dumps));
  const [literal, offset, match] = SEQUENCE_ALPHABETS.map((alphabet, index) => {
    const codes = coded.map((each) => each[index].code);
    const builtIn =
      version > 5
        ? tableOf(alphabet.predefinedAccuracyLog, alphabet.predefinedCounts)
        : flatTable([6, 5, 7][index]);
    const run = { accuracyLog: 0, states: [{ symbol: codes[0], baseline: 0, bitCount: 0 }] };
    return stateFields({ builtIn, RLE: run }[mode] ?? TWO_SYMBOL_TABLE, codes, version < 5);
  });
  const fields = coded.flatMap(([literalCode, offsetCode, matchCode], at) => {
    const next = at + 1;
    if (version < 5) return [literal[next], offset[next], offsetCode.extra, match[next]];
    if (version === 5) return [offsetCode.extra, offset[next], literal[next], match[next]];
    return [offsetCode.extra, matchCode.extra, literalCode.extra, literal[next], match[next], offset[next]];
  });
  const modes = version < 5 ? ['described', 'builtIn', 'RLE'] : ['builtIn', 'RLE', 'repeat', 'described'];
  const tables = {
    RLE: coded[0]?.map(({ code }) => code),
    described: join(TWO_SYMBOLS, TWO_SYMBOLS, TWO_SYMBOLS),
  };
  return join(
    count,
    [modes.indexOf(mode) * 0b01010100],
    version > 5 ? [] : [dumps.length, ...dumps],
    tables[mode] ?? [],
    backward([literal[0], offset[0], match[0], ...fields.filter(Boolean)]),
  );
}
