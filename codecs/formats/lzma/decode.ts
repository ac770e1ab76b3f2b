/** The .lzma file, and the same data behind the header that ZIP's method 14 gives it. */
import { readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, TrailingBytesError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { tolerate } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { FieldType, Trace } from '../../structure/trace.ts';
import { LzmaDecoder } from './decoder.ts';
import * as parts from './parts.ts';
import { HIGHEST_PROPERTIES_BYTE, MOST_LITERAL_CONTEXT_BITS, propertiesOf } from './properties.ts';
import { checkDictionarySize } from './window.ts';

const ZIP_PROPERTIES_BYTES = 5;

interface Header {
  propertiesByte: number;
  dictionaryBytes: number;
  unpackedBytes: number | undefined;
}

/** A little-endian field. `what` completes the sentence "The input ends inside …". */
export function* readNumber(
  input: Input,
  type: FieldType,
  byteCount: number,
  what: string,
  trace?: Trace,
): Coding<number> {
  const value = readLittleEndian(yield* input.read(byteCount, what), 0, byteCount);
  trace?.field(type, input.bitOffset - byteCount * 8, input.bitOffset, value);
  return value;
}

function* readHeader(input: Input, settings: Settings, trace?: Trace): Coding<Header> {
  const read = (type: FieldType, byteCount: number): Coding<number> =>
    readNumber(input, type, byteCount, 'the header', trace);
  if (settings.zipEntry) {
    yield* read(parts.ZIP_VERSION, 2);
    const byteCount = yield* read(parts.ZIP_PROPERTIES_SIZE, 2);
    if (byteCount !== ZIP_PROPERTIES_BYTES) {
      const reason = `The LZMA properties are said to take ${byteCount} bytes, but must take ${ZIP_PROPERTIES_BYTES}`;
      throw new CodecError('corrupt', reason, input.bitOffset - 16);
    }
  }
  const propertiesByte = yield* read(parts.PROPERTIES, 1);
  if (propertiesByte > HIGHEST_PROPERTIES_BYTE) {
    const reason = `The LZMA properties are ${propertiesByte}, but must be at most ${HIGHEST_PROPERTIES_BYTE}`;
    throw new CodecError('corrupt', reason, input.bitOffset - 8);
  }
  const dictionaryBytes = yield* read(parts.DICTIONARY_SIZE, 4);
  checkDictionarySize(dictionaryBytes, settings, input.bitOffset - 32);
  const unpackedBytes = settings.zipEntry ? settings.size : yield* readContentSize(input, trace);
  return { propertiesByte, dictionaryBytes, unpackedBytes };
}

/** The format allows more than the xz tool reads. */
function* noticesOfHeader({ propertiesByte, dictionaryBytes }: Header, start: number): Coding {
  const { lc, lp } = propertiesOf(propertiesByte);
  const startBit = start * 8;
  if (lc + lp > MOST_LITERAL_CONTEXT_BITS) {
    const message = `lc + lp is ${lc + lp}, and the xz tool refuses more than ${MOST_LITERAL_CONTEXT_BITS}.`;
    yield tolerate(message, startBit);
  }
  const lowestBit = (dictionaryBytes & -dictionaryBytes) >>> 0;
  if (![lowestBit, 3 * lowestBit, 0xffffffff].includes(dictionaryBytes) || dictionaryBytes === 0) {
    const message = `The dictionary size of ${dictionaryBytes} is not 1 or 3 times a power of two, so the xz tool refuses the file.`;
    yield tolerate(message, startBit + 8);
  }
}

function* readContentSize(input: Input, trace?: Trace): Coding<number | undefined> {
  const startBit = input.bitOffset;
  const bytes = yield* input.read(8, 'the header');
  const size = bytes.every((byte) => byte === 0xff) ? undefined : readLittleEndian(bytes, 0, 8);
  trace?.field(parts.CONTENT_SIZE, startBit, input.bitOffset, size ?? 'unknown');
  if (size === undefined || size <= Number.MAX_SAFE_INTEGER) return size;
  throw new CodecError('corrupt', 'The uncompressed size is 2^53 bytes or more', startBit);
}

export const decode = joinedStreams({ name: 'LZMA stream', magics: [] }, decodeStream);

function* decodeStream(input: Input, settings: Settings, trace?: Trace): Coding {
  trace?.open(parts.FILE);
  trace?.open(parts.HEADER);
  const start = input.offset;
  const header = yield* readHeader(input, settings, trace);
  const { propertiesByte, dictionaryBytes, unpackedBytes } = header;
  trace?.close();
  if (!settings.zipEntry) yield* noticesOfHeader(header, start);
  if (unpackedBytes !== undefined) yield { kind: 'expect-output', byteCount: unpackedBytes };
  const decoder = new LzmaDecoder(input, { trace });
  try {
    decoder.window.reset(dictionaryBytes);
    decoder.workspace.setProperties(propertiesOf(propertiesByte));
    trace?.startHistory();
    yield* decoder.decodeRun({ unpackedBytes });
  } finally {
    decoder.release();
  }
  trace?.close();
  if (yield* input.atEnd()) return;
  throw new TrailingBytesError('There are bytes after the end of the LZMA data', input.bitOffset);
}
