/** Streams and the padding between them: The .xz File Format §2. */
import { startsWith } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count, TrailingBytesError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { KiB } from '../../core/limits.ts';
import { notice, reportCheck } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { Trace } from '../../structure/trace.ts';
import { LzmaDecoder } from '../lzma/decoder.ts';
import { CHECKS, readBlock, type BlockRecord } from './block.ts';
import { CHECK_IDS, XZ_MAGIC } from './constants.ts';
import * as parts from './parts.ts';
import { hexBytes, XzReader } from './reader.ts';
import { readIndex, readStreamFooter, readStreamHeader } from './stream.ts';

export const decode = joinedStreams({ name: 'xz stream', magics: [XZ_MAGIC] }, decodeStreams);

function* decodeStreams(input: Input, settings: Settings, trace?: Trace): Coding {
  const reader = new XzReader(input, trace);
  const decoder = new LzmaDecoder(input, { trace });
  try {
    do {
      yield* readStream(reader, decoder, settings);
      yield* skipStreamPadding(reader, settings);
    } while (yield* hasAnotherStream(input));
  } finally {
    decoder.release();
  }
}

/** The notices that a stream's kind of check calls for. */
export function* noticesOfCheck(checkId: number, settings: Settings): Coding {
  yield* reportCheck(settings, CHECKS[checkId] !== undefined);
  if (checkId === CHECK_IDS.none || CHECKS[checkId] || settings.checksum === false) return;
  yield notice('unverified', 'This stream has a kind of check that is not known, so it was not verified.');
}

function* readStream(reader: XzReader, decoder: LzmaDecoder, settings: Settings): Coding {
  const { input, trace } = reader;
  trace?.open(parts.STREAM);
  const checkId = yield* readStreamHeader(reader);
  yield* noticesOfCheck(checkId, settings);
  const blocks: BlockRecord[] = [];
  for (;;) {
    yield* input.need(1, 'a stream, before its index');
    if (input.peek(1)[0] === 0) break;
    blocks.push(yield* readBlock(reader, decoder, checkId, settings));
  }
  const indexStart = input.offset;
  yield* readIndex(reader, blocks);
  yield* readStreamFooter(reader, input.offset - indexStart, checkId);
  trace?.close();
}

function* hasAnotherStream(input: Input): Coding<boolean> {
  yield* input.fill(XZ_MAGIC.length);
  const found = input.peek(XZ_MAGIC.length);
  if (startsWith(found, XZ_MAGIC.slice(0, found.length))) return found.length > 0;
  const reason = `The bytes after the last stream, starting ${hexBytes(found)}, are neither padding nor another stream`;
  throw new TrailingBytesError(reason, input.bitOffset);
}

function* skipStreamPadding({ input, trace }: XzReader, { recover }: Settings): Coding {
  const startBit = input.bitOffset;
  while ((yield* input.fill(1)) && input.peek(1)[0] === 0) {
    const bytes = input.peek(64 * KiB);
    const zeroCount = bytes.findIndex((byte) => byte !== 0);
    input.take(zeroCount < 0 ? bytes.length : zeroCount);
  }
  // Zeros beyond a multiple of four are left as stray bytes.
  if (recover) input.unread(new Uint8Array((input.offset - startBit / 8) % 4));
  trace?.field(parts.STREAM_PADDING, startBit, input.bitOffset);
  const byteCount = (input.bitOffset - startBit) / 8;
  if (byteCount % 4 === 0) return;
  throw new CodecError(
    'corrupt',
    `The Stream Padding has ${count(byteCount, 'byte')}, but must have a multiple of 4`,
    startBit,
  );
}
