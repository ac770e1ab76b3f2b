import { MsbReader } from '../../bits/bit-reader.ts';
import { readBigEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, cutShort } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import type { Output } from '../../lz/output.ts';
import { decodeTokens, tooFarBack } from '../../lz/tokens.ts';
import { BYTE_PADDING } from '../../structure/common-parts.ts';
import type { BlockTrace, Trace } from '../../structure/trace.ts';
import { augment, HEADER_BYTES, isReserved, LONG, SHORT, VERSION } from './constants.ts';
import * as parts from './parts.ts';
import { PhraseList } from './phrases.ts';

const HEADER_BITS = HEADER_BYTES * 8;

export function* decode(input: Input, settings: Settings, trace?: Trace): Coding {
  const file = yield* input.readAll(WHOLE_INPUT_LIMITS.decode, 'Consensys LZSS');
  const dictionary = augment(settings.dictionaries[0]);
  trace?.setBitOrder('msb');
  trace?.startHistory(dictionary);
  const { isBypass } = readHeader(file, trace);
  yield* decodeTokens(
    {
      type: parts.BODY,
      variant: isBypass ? 'bypass' : 'phrases',
      isStored: isBypass,
      startBit: HEADER_BITS,
      windowBytes: LONG.maxDistance,
      decode: (output, block) =>
        readBody({ file, dictionary, isBypass }, output, block && new PhraseList(), block),
    },
    settings,
    trace,
  );
}

export function readHeader(file: Uint8Array, trace?: Trace): { isBypass: boolean } {
  if (file.length < HEADER_BYTES) throw cutShort('inside the three-byte header', file.length * 8);
  const version = readBigEndian(file, 0, 2);
  const mode = file[2];
  trace?.open(parts.HEADER);
  trace?.field(parts.VERSION, 0, 16, version);
  trace?.field(parts.MODE, 16, HEADER_BITS, mode);
  trace?.close();
  if (version !== VERSION)
    throw new CodecError('unsupported', `The version is ${version}, but only ${VERSION} can be read`, 0);
  if (mode > 1)
    throw new CodecError('corrupt', `The mode is ${mode}, but must be 0 (phrases) or 1 (bypass)`, 16);
  return { isBypass: mode === 1 };
}

interface Stream {
  file: Uint8Array;
  /** Augmented. */
  dictionary: Uint8Array;
  isBypass: boolean;
}

export function* readBody(
  { file, dictionary, isBypass }: Stream,
  output: Output,
  phrases?: PhraseList,
  trace?: BlockTrace,
): Coding {
  const table = (phrases && trace?.table(phrases.asTable())) ?? 0;
  if (isBypass) {
    output.append(file, HEADER_BYTES);
    phrases?.add('literal', output.length, 0, 0);
    trace?.literals(parts.STORED_BYTES, HEADER_BITS, file.length * 8, output.length, undefined, table);
    return;
  }
  const bits = new MsbReader(file.subarray(HEADER_BYTES), HEADER_BITS);
  while (bits.bitsLeft >= 8) {
    if (output.isDue) yield* output.drain();
    const bit = bits.bitOffset;
    const start = dictionary.length + output.length;
    const symbol = bits.read(8, 'a symbol');
    trace?.openSequence();
    if (!isReserved(symbol)) {
      output.push(symbol);
      const row = phrases?.add('literal', 1, start, bit - HEADER_BITS) ?? 0;
      trace?.literals(parts.LITERAL, bit, bit + 8, 1, symbol, table + row);
      continue;
    }
    const kind = symbol === SHORT.symbol ? SHORT : LONG;
    const length = bits.read(8, 'a reference') + 1;
    const distance = bits.read(kind.distanceBits, 'a reference') + 1;
    const row = phrases?.add(kind.name, length, start, bit - HEADER_BITS, distance) ?? 0;
    trace?.field(parts.SYMBOL, bit, bit + 8, symbol, table + row);
    trace?.field(parts.LENGTH, bit + 8, bit + 16, length);
    trace?.field(parts.DISTANCE, bit + 16, bits.bitOffset, distance);
    const offset = start - distance;
    if (distance <= output.length) output.copyMatch(distance, length);
    else if (kind === SHORT) throw tooFarBack(distance, output.length, bit + 16);
    else if (offset >= 0 && offset + length <= dictionary.length) output.append(dictionary, offset, length);
    else {
      const reason = `A long reference takes ${length} bytes from offset ${offset} of the dictionary, which has ${dictionary.length} with its reserved bytes. Give the dictionary that the file was made with`;
      throw new CodecError('dictionary', reason, bit + 16);
    }
    trace?.closeSequence(length, distance);
  }
  trace?.field(BYTE_PADDING, bits.bitOffset, file.length * 8);
}
