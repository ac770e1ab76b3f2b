/** Streams, their indexes and the padding between them: The .xz File Format §2 and §4. */
import { crc32 } from '../../checksums/crc32.ts';
import { startsWith } from '../../core/bytes.ts';
import type { Coder } from '../../core/coder.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count, TrailingBytesError } from '../../core/errors.ts';
import { DEFAULT_MAX_WINDOW_BYTES, KiB } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { readBlock } from './block.ts';
import { XZ_MAGIC } from './constants.ts';
import { loadLiblzma, LzmaStream, OK } from './library.ts';
import * as parts from './parts.ts';
import { hexBytes, XzReader } from './reader.ts';

/** Flags of `lzma_stream_decoder`. */
const TELL_UNSUPPORTED_CHECK = 0x02;
const IGNORE_CHECK = 0x10;
const FOOTER_BYTES = 12;

export async function loadDecoder(): Promise<Coder> {
  const library = await loadLiblzma();
  return function* (input, settings, trace) {
    const reader = new XzReader(input, LzmaStream.acquire(library), trace);
    try {
      do {
        yield* readStream(reader, settings);
        yield* skipStreamPadding(reader);
      } while (!(yield* input.atEnd()));
    } finally {
      reader.stream.release();
    }
  };
}

function* readStream(reader: XzReader, { checksum, maxWindowSize }: Settings): Coding {
  const { input, trace } = reader;
  yield* expectMagic(reader);
  if (reader.stream.startDecoder(checksum === false ? IGNORE_CHECK : TELL_UNSUPPORTED_CHECK) !== OK) {
    throw new CodecError('limit', 'There is not enough memory to start decoding xz', input.bitOffset);
  }
  trace?.open(parts.STREAM);
  const checkId = yield* readStreamHeader(reader);
  let blockCount = 0;
  for (; ; blockCount++) {
    yield* input.need(1, 'a stream, before its index');
    if (input.peek(1)[0] === 0) break;
    yield* readBlock(reader, checkId, maxWindowSize ?? DEFAULT_MAX_WINDOW_BYTES);
  }
  const indexStart = input.offset;
  yield* readIndex(reader, blockCount);
  yield* readStreamFooter(reader, input.offset - indexStart);
  if (!reader.hasEnded)
    throw new CodecError('corrupt', 'The stream does not end at its footer', input.bitOffset);
  trace?.close();
}

function* expectMagic({ input }: XzReader): Coding {
  yield* input.fill(XZ_MAGIC.length);
  const found = input.peek(XZ_MAGIC.length);
  if (startsWith(found, XZ_MAGIC.slice(0, found.length))) return;
  if (input.offset === 0) {
    const reason = `The file starts with ${hexBytes(found)}, but xz starts with ${hexBytes(Uint8Array.from(XZ_MAGIC))}`;
    throw new CodecError('corrupt', reason, 0);
  }
  const reason = `The bytes after the last stream, starting ${hexBytes(found)}, are neither padding nor another stream`;
  throw new TrailingBytesError(reason, input.bitOffset);
}

/** Returns the ID of the check. */
function* readStreamFlags(reader: XzReader): Coding<number> {
  const [, checkId] = yield* reader.flags(2, [
    [parts.RESERVED_FLAGS, 8],
    [parts.CHECK_TYPE, 4],
    [parts.RESERVED_FLAGS, 4],
  ]);
  return checkId;
}

function* readStreamHeader(reader: XzReader): Coding<number> {
  const suspect = { name: 'the stream header', fault: 'The Stream Flags have reserved bits set' };
  reader.trace?.open(parts.STREAM_HEADER);
  reader.begin(suspect);
  yield* reader.field(parts.HEADER_MAGIC, XZ_MAGIC.length, hexBytes(Uint8Array.from(XZ_MAGIC)));
  // The CRC leaves out the magic.
  reader.begin(suspect);
  const checkId = yield* readStreamFlags(reader);
  yield* reader.checkCrc();
  reader.trace?.close();
  return checkId;
}

function* readIndex(reader: XzReader, blockCount: number): Coding {
  const { trace } = reader;
  trace?.open(parts.INDEX);
  reader.begin({
    name: 'the index',
    fault: `The index does not match the ${count(blockCount, 'block')} before it, or its padding is not zero`,
  });
  yield* reader.number(parts.INDEX_INDICATOR, 1);
  for (let left = yield* reader.varint(parts.RECORD_COUNT); left > 0; left--) {
    trace?.open(parts.RECORD);
    yield* reader.varint(parts.UNPADDED_SIZE);
    yield* reader.varint(parts.RECORD_UNCOMPRESSED_SIZE);
    trace?.close();
  }
  yield* reader.padding(parts.INDEX_PADDING);
  yield* reader.checkCrc();
  trace?.close();
}

function* readStreamFooter(reader: XzReader, indexBytes: number): Coding {
  reader.trace?.open(parts.STREAM_FOOTER);
  reader.begin({
    name: 'the stream footer',
    fault: `The stream footer must give the ${indexBytes} bytes of the index, repeat the header's flags and end in YZ`,
  });
  const footer = yield* reader.peek(FOOTER_BYTES);
  // Here the CRC comes before what it covers: the size and the flags.
  yield* reader.checkCrc(crc32(footer.subarray(4, -2)));
  yield* reader.number(parts.BACKWARD_SIZE, 4);
  yield* readStreamFlags(reader);
  yield* reader.field(parts.FOOTER_MAGIC, 2, hexBytes(footer.subarray(-2)));
  reader.trace?.close();
}

function* skipStreamPadding({ input, trace }: XzReader): Coding {
  const startBit = input.bitOffset;
  while ((yield* input.fill(1)) && input.peek(1)[0] === 0) {
    const bytes = input.peek(64 * KiB);
    const zeroCount = bytes.findIndex((byte) => byte !== 0);
    input.take(zeroCount < 0 ? bytes.length : zeroCount);
  }
  trace?.field(parts.STREAM_PADDING, startBit, input.bitOffset);
  const byteCount = (input.bitOffset - startBit) / 8;
  if (byteCount % 4 === 0) return;
  throw new CodecError(
    'corrupt',
    `The Stream Padding has ${count(byteCount, 'byte')}, but must have a multiple of 4`,
    startBit,
  );
}
