/** The zlib container, RFC 1950 §2.2. */
import { adler32 } from '../../checksums/adler32.ts';
import { readBigEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, hex } from '../../core/errors.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { FieldType, Trace } from '../../structure/trace.ts';
import { checkChecksum, checkMethod, containerDecoder } from '../deflate/container.ts';
import { inflate } from '../deflate/inflate.ts';
import type { BitInput } from '../deflate/bit-input.ts';
import { ZLIB_MAGICS } from './magics.ts';
import * as parts from './parts.ts';

const LARGEST_CINFO = 7;
const SMALLEST_WINDOW_BYTES = 256;
const WHAT = 'the zlib header';

const decodeStream = containerDecoder(function* (source, settings, trace) {
  const isVerified = settings.checksum !== false;
  trace?.open(parts.STREAM);
  trace?.open(parts.HEADER);
  const { needsDictionary, windowBytes } = yield* readHeader(source, trace);
  const dictionary = needsDictionary
    ? yield* readDictionaryId(source, settings.dictionaries[0], trace)
    : undefined;
  trace?.close();

  const { checksum } = yield* inflate(source, {
    dictionary,
    windowBytes,
    checksum: isVerified ? 'adler32' : undefined,
    trace,
  });
  const stored = yield* readWord(source, parts.ADLER32, trace);
  if (isVerified) checkChecksum('Adler-32', 'the decoded data', stored, checksum, source.bitOffset - 32);
  trace?.close();
});

export const decodeZlib = joinedStreams({ name: 'zlib stream', magics: ZLIB_MAGICS }, decodeStream);

function* readHeader(
  source: BitInput,
  trace: Trace | undefined,
): Coding<{ needsDictionary: boolean; windowBytes: number }> {
  const startBit = source.bitOffset;
  if (!(yield* source.fill(2))) throw source.truncated(WHAT);
  const header = readBigEndian(source.peekBytes(), 0, 2);
  checkMethod(source.readField(parts.CM, 4, WHAT, trace), startBit);
  const windowCode = source.readField(parts.CINFO, 4, WHAT, trace);
  if (windowCode > LARGEST_CINFO) {
    const reason = `CINFO is ${windowCode}, but may be at most ${LARGEST_CINFO}, a window of 32 KiB`;
    throw new CodecError('corrupt', reason, startBit + 4);
  }
  source.readField(parts.FCHECK, 5, WHAT, trace);
  const needsDictionary = source.readField(parts.FDICT, 1, WHAT, trace) === 1;
  source.readField(parts.FLEVEL, 2, WHAT, trace);
  if (header % 31 !== 0) {
    throw new CodecError(
      'corrupt',
      `FCHECK is wrong: the header, ${hex(header, 4)}, is not a multiple of 31`,
      startBit + 8,
    );
  }
  return { needsDictionary, windowBytes: SMALLEST_WINDOW_BYTES << windowCode };
}

function* readDictionaryId(
  source: BitInput,
  dictionary: Uint8Array | undefined,
  trace: Trace | undefined,
): Coding<Uint8Array | undefined> {
  const id = yield* readWord(source, parts.DICTID, trace);
  const givenId = adler32(dictionary ?? new Uint8Array(0));
  if (givenId === id) return dictionary;
  const given = dictionary ? `that of the one given is ${hex(givenId)}` : 'none was given';
  const reason = `This stream needs the dictionary whose Adler-32 is ${hex(id)}, but ${given}`;
  throw new CodecError('dictionary', reason, source.bitOffset - 32);
}

function* readWord(source: BitInput, type: FieldType, trace: Trace | undefined): Coding<number> {
  const value = readBigEndian(yield* source.readBytes(4, `the ${type.label} field`), 0, 4);
  trace?.field(type, source.bitOffset - 32, source.bitOffset, value);
  return value;
}
