/** The rest of a compressed meta-block's header, RFC 7932 §9.2. Reading it readies the kernel for the commands. */
import type { Coding } from '../../../core/coding.ts';
import type { BlockTrace } from '../../../structure/trace.ts';
import * as parts from '../parts.ts';
import {
  COMMAND_ALPHABET,
  COUNT_ALPHABET,
  COUNT_RANGES,
  distanceAlphabet,
  LITERAL_ALPHABET,
  nameBlockType,
  plainAlphabet,
  type Alphabet,
  type DistanceAlphabet,
} from './alphabets.ts';
import type { BitInput } from './bit-input.ts';
import { readContextMap } from './context-map.ts';
import { readCount } from './headers.ts';
import * as layout from './kernels/layout.ts';
import { readPrefixCode, type Code } from './prefix-code.ts';
import { inCategory, type Workspace } from './workspace.ts';

/** A category's tables together get about this many entries before their subtables, so that they stay in the cache. */
const CACHED_ENTRIES = 8192;
/** A table entry is built for about this many bytes of output, since a small meta-block cannot repay large tables. */
const BYTES_PER_ENTRY = 4;
const ENDLESS_BLOCK = 2 ** 31 - 1;

/** In the order of LITERAL, COMMAND and DISTANCE. */
export const CATEGORIES = [
  { name: 'Literal', contextCount: 64, map: layout.LITERAL_MAP, rowBytes: layout.LITERAL_ROW_BYTES },
  { name: 'Command', contextCount: 1, map: layout.COMMAND_MAP, rowBytes: 4 },
  { name: 'Distance', contextCount: 4, map: layout.DISTANCE_MAP, rowBytes: layout.DISTANCE_ROW_BYTES },
].map((category) => ({ ...category, noun: category.name.toLowerCase() }));

const CODE_NOTES = [
  'Codes the literals of the contexts that the literal context map gives it.',
  'Each symbol holds an insert length and a copy length, which extra bits make exact.',
  'Codes the distances of the contexts that the distance context map gives it.',
];

interface Blocks {
  typeCount: number;
  /** Where there are several types. */
  switchCodes?: { type: Code; count: Code };
}

interface ContextMap {
  codeCount: number;
  /** By block type and then by context. Without it, the only code serves all. */
  map?: Uint8Array;
  mapBit?: number;
}

export interface Category extends Blocks, ContextMap {
  codes: Code[];
}

export interface CodingHeader {
  categories: Category[];
  contextModes: number[];
  distances: DistanceAlphabet;
}

export function* readCodingHeader(
  source: BitInput,
  { byteCount, isLarge }: { byteCount: number; isLarge: boolean },
  trace?: BlockTrace,
): Coding<CodingHeader> {
  const { workspace } = source;
  workspace.nextTable = layout.TABLES;
  const blocks: Blocks[] = [];
  for (const category of CATEGORIES.keys()) blocks.push(yield* readBlockTypes(source, category, trace));
  const [literalTypes, commandTypes, distanceTypes] = blocks.map(({ typeCount }) => typeCount);

  const { distances, contextModes } = yield* source.piece('the meta-block header', () => {
    const postfixBits = source.readField(parts.NPOSTFIX, 2, trace);
    const directCount = source.readBits(4) << postfixBits;
    trace?.field(parts.NDIRECT, source.bitOffset - 4, source.bitOffset, directCount);
    trace?.open(parts.CONTEXT_MODES);
    const modes: number[] = [];
    while (modes.length < literalTypes) modes.push(source.readField(parts.CONTEXT_MODE, 2, trace));
    trace?.close();
    return { distances: distanceAlphabet(postfixBits, directCount, isLarge), contextModes: modes };
  });
  workspace.useDistances(distances);

  const maps: ContextMap[] = [
    yield* readCodeChoice(source, layout.LITERAL, literalTypes, trace),
    { codeCount: commandTypes, map: new Uint8Array(commandTypes).map((_, type) => type) },
    yield* readCodeChoice(source, layout.DISTANCE, distanceTypes, trace),
  ];
  const categories: Category[] = [];
  for (const [category, alphabet] of [LITERAL_ALPHABET, COMMAND_ALPHABET, distances].entries()) {
    const { codeCount, map, mapBit } = maps[category];
    const { typeCount, switchCodes } = blocks[category];
    const codes = yield* readCodes(source, { category, alphabet, codeCount, byteCount }, trace);
    categories.push({ typeCount, switchCodes, codeCount, map, mapBit, codes });
    installMap(workspace, category, categories[category]);
  }
  workspace.bytes.set(contextModes, layout.CONTEXT_MODES);
  workspace.set(layout.PHASE, layout.COMMAND);
  workspace.set(layout.META_BLOCK_END, workspace.get(layout.OUTPUT_ADDRESS) + byteCount);
  return { categories, contextModes, distances };
}

function* readBlockTypes(source: BitInput, category: number, trace?: BlockTrace): Coding<Blocks> {
  const { name, noun } = CATEGORIES[category];
  const set = (address: number, value: number): void =>
    source.workspace.set(inCategory(category, address), value);
  trace?.open(parts.BLOCK_TYPES, { label: `${name} block types` });
  const typeCount = yield* source.piece('the meta-block header', () =>
    readCount(source, parts.NBLTYPES[category], trace),
  );
  set(layout.TYPE_COUNT, typeCount);
  set(layout.BLOCK_TYPE, 0);
  set(layout.PREVIOUS_TYPE, 1);
  set(layout.BLOCK_LEFT, ENDLESS_BLOCK);
  let switchCodes;
  if (typeCount > 1) {
    const readCode = (what: string, alphabet: Alphabet, note: string): Coding<Code> => {
      const request = {
        title: `${name} block ${what} code`,
        note,
        alphabet,
        indexBits: layout.LEAST_INDEX_BITS,
      };
      return source.piece(`the ${noun} block ${what} code`, () => readPrefixCode(source, request, trace));
    };
    const type = yield* readCode(
      'type',
      plainAlphabet(typeCount + 2, nameBlockType),
      'Names the next block type.',
    );
    const count = yield* readCode('count', COUNT_ALPHABET, `How many ${noun}s a block holds.`);
    const firstCount = yield* source.piece('the meta-block header', () =>
      readFirstCount(source, count, trace),
    );
    set(layout.TYPE_TABLE, type.table);
    set(layout.COUNT_TABLE, count.table);
    set(layout.BLOCK_LEFT, firstCount);
    switchCodes = { type, count };
  }
  trace?.close({ value: typeCount });
  return { typeCount, switchCodes };
}

function readFirstCount(source: BitInput, { table, view }: Code, trace?: BlockTrace): number {
  const startBit = source.bitOffset;
  const symbol = source.readSymbol(table, layout.LEAST_INDEX_BITS);
  trace?.field(parts.FIRST_BLOCK_COUNT, startBit, source.bitOffset, symbol, view?.entryOf(symbol));
  const { base, extraBits } = COUNT_RANGES[symbol];
  return base + source.readField(parts.BLOCK_COUNT_EXTRA_BITS, extraBits, trace);
}

function* readCodeChoice(
  source: BitInput,
  category: number,
  typeCount: number,
  trace?: BlockTrace,
): Coding<ContextMap> {
  const { name, contextCount } = CATEGORIES[category];
  const type = category === layout.LITERAL ? parts.NTREESL : parts.NTREESD;
  const codeCount = yield* source.piece('the meta-block header', () => readCount(source, type, trace));
  if (codeCount === 1) return { codeCount };
  const mapBit = source.bitOffset;
  const request = { title: `${name} context map`, size: typeCount * contextCount, codeCount };
  return { codeCount, mapBit, map: yield* readContextMap(source, request, trace) };
}

interface CodesRequest {
  category: number;
  alphabet: Alphabet;
  codeCount: number;
  byteCount: number;
}

function* readCodes(
  source: BitInput,
  { category, alphabet, codeCount, byteCount }: CodesRequest,
  trace?: BlockTrace,
): Coding<Code[]> {
  const { name, noun } = CATEGORIES[category];
  const entriesEach = Math.min(CACHED_ENTRIES, byteCount / BYTES_PER_ENTRY) / codeCount;
  const indexBits = Math.min(
    Math.max(31 - Math.clz32(entriesEach), layout.LEAST_INDEX_BITS),
    layout.MOST_INDEX_BITS,
  );
  source.workspace.set(inCategory(category, layout.INDEX_MASK), (1 << indexBits) - 1);
  trace?.open(parts.PREFIX_CODES, { label: `${name} codes`, value: codeCount });
  const codes: Code[] = [];
  for (let index = 0; index < codeCount; index++) {
    const request = { title: `${name} code ${index}`, note: CODE_NOTES[category], alphabet, indexBits };
    codes.push(yield* source.piece(`${noun} code ${index}`, () => readPrefixCode(source, request, trace)));
  }
  trace?.close();
  return codes;
}

function installMap(
  { words, bytes }: Workspace,
  category: number,
  { typeCount, map, codes }: Category,
): void {
  const { contextCount, map: address, rowBytes } = CATEGORIES[category];
  for (let type = 0; type < typeCount; type++) {
    const row = (address + type * rowBytes) / 4;
    let isVaried = false;
    for (let context = 0; context < contextCount; context++) {
      words[row + context] = codes[map ? map[type * contextCount + context] : 0].table;
      isVaried ||= words[row + context] !== words[row];
    }
    if (category === layout.LITERAL) bytes[layout.CONTEXT_MATTERS + type] = Number(isVaried);
  }
}
