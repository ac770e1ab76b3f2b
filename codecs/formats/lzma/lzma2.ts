/** LZMA2: chunks that are stored or range-coded, each with its sizes, up to a control byte of 0. */
import { readBigEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import type { FieldTrace, Trace } from '../../structure/trace.ts';
import type { LzmaDecoder } from './decoder.ts';
import * as parts from './parts.ts';
import {
  HIGHEST_PROPERTIES_BYTE,
  MOST_LITERAL_CONTEXT_BITS,
  propertiesOf,
  showProperties,
} from './properties.ts';

/** Ranges of a chunk's first byte. */
const STORED_WITH_RESET = 1;
const LAST_STORED_CONTROL = 2;
const FIRST_LZMA_CONTROL = 0x80;
const FIRST_WITH_STATE_RESET = 0xa0;
const FIRST_WITH_PROPERTIES = 0xc0;
const FIRST_WITH_DICTIONARY_RESET = 0xe0;
const LARGEST_DICTIONARY_BYTES = 2 ** 32 - 1;

/** The one byte of LZMA2's settings: 2 or 3 times a power of two, from 4 KiB. */
export const LAST_DICTIONARY_CODE = 40;
export const dictionaryBytesOf = (code: number): number =>
  Math.min((2 + (code & 1)) * 2 ** ((code >> 1) + 11), LARGEST_DICTIONARY_BYTES);

interface Chunk {
  startBit: number;
  control: number;
  unpackedBytes: number;
  /** Absent from a stored chunk. */
  packedBytes?: number;
  propertiesByte?: number;
}

export interface Lzma2Options {
  dictionaryBytes: number;
  trace?: Trace;
  /** The content goes through a filter afterwards. */
  isFiltered?: boolean;
}

/** Returns nothing at the end of the data. */
function* readChunkHeader(input: Input, trace?: Trace): Coding<Chunk | undefined> {
  const startBit = input.bitOffset;
  const [control] = yield* input.read(1, 'the LZMA2 data of a block');
  if (control === 0 || (control > LAST_STORED_CONTROL && control < FIRST_LZMA_CONTROL)) {
    trace?.field(parts.CHUNK_CONTROL, startBit, input.bitOffset, control);
    if (control === 0) return undefined;
    const reason = `An LZMA2 chunk starts with ${hex(control, 2)}, which is no kind of chunk`;
    throw new CodecError('corrupt', reason, startBit);
  }
  const isLzma = control >= FIRST_LZMA_CONTROL;
  const hasProperties = control >= FIRST_WITH_PROPERTIES;
  const bytes = yield* input.read(hasProperties ? 5 : isLzma ? 4 : 2, 'the header of an LZMA2 chunk');
  return {
    startBit,
    control,
    unpackedBytes: (isLzma ? (control & 0x1f) << 16 : 0) + readBigEndian(bytes, 0, 2) + 1,
    packedBytes: isLzma ? readBigEndian(bytes, 2, 2) + 1 : undefined,
    propertiesByte: hasProperties ? bytes[4] : undefined,
  };
}

function describeHeader(chunk: Chunk, trace: FieldTrace): void {
  const { startBit: bit, control, unpackedBytes, packedBytes, propertiesByte } = chunk;
  trace.field(parts.CHUNK_CONTROL, bit, bit + 8, control);
  trace.field(parts.CHUNK_UNPACKED_SIZE, bit + 8, bit + 24, unpackedBytes - 1);
  if (packedBytes !== undefined) trace.field(parts.CHUNK_PACKED_SIZE, bit + 24, bit + 40, packedBytes - 1);
  if (propertiesByte !== undefined) trace.field(parts.PROPERTIES, bit + 40, bit + 48, propertiesByte);
}

function faultOfHeader(chunk: Chunk, hasDictionary: boolean, hasProperties: boolean): CodecError | undefined {
  const { startBit, packedBytes, propertiesByte } = chunk;
  if (!hasDictionary) {
    return new CodecError('corrupt', 'The first LZMA2 chunk of a block must reset the dictionary', startBit);
  }
  if (propertiesByte === undefined) {
    const reason = 'The first LZMA chunk after a reset of the dictionary must give the LZMA properties';
    return packedBytes === undefined || hasProperties
      ? undefined
      : new CodecError('corrupt', reason, startBit);
  }
  const { lc, lp } = propertiesOf(propertiesByte);
  if (propertiesByte <= HIGHEST_PROPERTIES_BYTE && lc + lp <= MOST_LITERAL_CONTEXT_BITS) return undefined;
  const reason = `The LZMA properties are ${showProperties(propertiesByte)}, but in LZMA2 both pb and lc + lp must be at most 4`;
  return new CodecError('corrupt', reason, startBit + 40);
}

/** Yields the content, and leaves the input at the byte after the last chunk. */
export function* decodeLzma2(input: Input, decoder: LzmaDecoder, options: Lzma2Options): Coding {
  const { dictionaryBytes, trace, isFiltered } = options;
  let hasDictionary = false;
  let hasProperties = false;
  for (let next; (next = yield* readChunkHeader(input, trace));) {
    const chunk = next;
    const { startBit, control, unpackedBytes, packedBytes, propertiesByte } = chunk;
    if (control === STORED_WITH_RESET || control >= FIRST_WITH_DICTIONARY_RESET) {
      decoder.window.reset(dictionaryBytes);
      trace?.startHistory();
      hasDictionary = true;
      hasProperties = false;
    }
    const fault = faultOfHeader(chunk, hasDictionary, hasProperties);
    if (fault && trace) describeHeader(chunk, trace);
    if (fault) throw fault;

    if (packedBytes === undefined) {
      if (trace) outlineStoredChunk(chunk, Math.min(unpackedBytes, input.available), trace);
      yield* decoder.copyStored(unpackedBytes);
      continue;
    }
    if (propertiesByte !== undefined) decoder.workspace.setProperties(propertiesOf(propertiesByte));
    else if (control >= FIRST_WITH_STATE_RESET) decoder.workspace.resetState();
    hasProperties = true;
    const outline = {
      type: parts.CHUNK,
      startBit,
      isFiltered,
      describeHeader: describeHeader.bind(undefined, chunk),
    };
    yield* decoder.decodeRun({ unpackedBytes, packedBytes, outline });
  }
}

/** `byteCount` is as many as the file holds. */
function outlineStoredChunk(chunk: Chunk, byteCount: number, trace: Trace): void {
  const { startBit, unpackedBytes } = chunk;
  const endBit = startBit + (3 + byteCount) * 8;
  trace.openBlock({
    type: parts.CHUNK,
    style: 'stored',
    variant: 'stored',
    startBit,
    describe(blockTrace) {
      describeHeader(chunk, blockTrace);
      blockTrace.literals(parts.STORED_DATA, startBit + 24, endBit, byteCount);
    },
  });
  trace.closeBlock(byteCount, endBit, byteCount < unpackedBytes);
}
