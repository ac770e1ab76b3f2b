/** Reads one block of an lzop member. */
import { readBigEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { tolerate } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import type { BlockOutline, BlockTrace, Trace } from '../../structure/trace.ts';
import type { StreamDecoder, StreamOptions } from '../lzo1x/block-decoder.ts';
import { traceStream } from '../lzo1x/block-trace.ts';
import { blockChecksums, compareChecksums, type BlockChecksum } from './checksum.ts';
import { FLAG, MAX_BLOCK_CONTENT_BYTES, WRITTEN_BLOCK_BYTES } from './constants.ts';
import { undoFilter, withoutMatches } from './filter.ts';
import type { MemberHeader } from './header.ts';
import * as parts from './parts.ts';

const WORD_BYTES = 4;
const LENGTHS_BYTES = 2 * WORD_BYTES;
const LARGE_BLOCK = 'A block holds more than 256 KiB, which the lzop tool refuses.';
const FILTERED_STORED_BLOCK =
  'A stored block has a filter, and the flags ask for a checksum of compressed data. The lzop tool may refuse that.';

interface BlockHeader {
  startBit: number;
  contentBytes: number;
  dataBytes: number;
  checksums: BlockChecksum[];
  stream: StreamOptions;
}

/** Returns the size of its content, or 0 at the end mark. */
export function* readBlock(
  input: Input,
  { flags, filter, noticed }: MemberHeader,
  decoder: StreamDecoder,
  { checksum, maxOutputSize }: Settings,
  trace?: Trace,
): Coding<number> {
  function* once(message: string, fieldBit: number): Coding {
    if (!noticed.has(message)) yield tolerate(message, fieldBit);
    noticed.add(message);
  }
  const startBit = input.bitOffset;
  const contentBytes = readBigEndian(
    yield* input.read(WORD_BYTES, "a block's length or the end mark"),
    0,
    WORD_BYTES,
  );
  if (contentBytes === 0) {
    trace?.field(parts.END_MARK, startBit, input.bitOffset, 0);
    return 0;
  }
  const dataBytes = readBigEndian(yield* input.read(WORD_BYTES, "a block's stored length"), 0, WORD_BYTES);
  const isCompressed = dataBytes < contentBytes;
  const checksums = blockChecksums(flags, isCompressed);
  const checksumBytes = checksums.length * WORD_BYTES;
  const stream = { offset: input.offset + checksumBytes, size: contentBytes, maxOutputSize, isWhole: true };
  const header = { startBit, contentBytes, dataBytes, checksums, stream };
  trace?.startHistory();
  trace?.openBlock(outlineBlock(header, input.peek(checksumBytes + dataBytes), filter > 0));
  checkLengths(header);
  if (contentBytes > WRITTEN_BLOCK_BYTES) yield* once(LARGE_BLOCK, startBit);
  if (filter > 0 && !isCompressed && flags & (FLAG.dataAdler32 | FLAG.dataCrc32))
    yield* once(FILTERED_STORED_BLOCK, startBit + 32);

  const stored = yield* input.read(checksumBytes, "a block's checksums");
  const verify = (bytes: Uint8Array, isOfData: boolean): void =>
    checksums.forEach((each, index) => {
      if (checksum === false || each.isOfData !== isOfData) return;
      const value = readBigEndian(stored, index * WORD_BYTES, WORD_BYTES);
      compareChecksums(each.type, value, each.compute(bytes), checksumBit(header, index));
    });
  const cut = (yield* input.fill(dataBytes)) ? undefined : input.truncated(dataBytes, 'a block');
  const data = input.take(dataBytes);
  if (!cut) verify(data, true);
  const { content, fault } = isCompressed
    ? decoder.decode(data, stream)
    : { content: filter > 0 ? data.slice() : data, fault: undefined };
  if (filter > 0) undoFilter(content, filter);
  const error = cut ?? fault;
  if (!error) verify(content, false);
  trace?.closeBlock(content.length, undefined, error !== undefined);
  yield content;
  if (error) throw error;
  return contentBytes;
}

function checksumBit({ startBit }: BlockHeader, index: number): number {
  return startBit + (LENGTHS_BYTES + index * WORD_BYTES) * 8;
}

function checkLengths({ startBit, contentBytes, dataBytes }: BlockHeader): void {
  if (contentBytes > MAX_BLOCK_CONTENT_BYTES) {
    throw new CodecError(
      'corrupt',
      `The decoded length is ${contentBytes}, over the ${MAX_BLOCK_CONTENT_BYTES} that lzop allows in a block`,
      startBit,
    );
  }
  if (dataBytes === 0 || dataBytes > contentBytes) {
    const reason = `The stored length is ${dataBytes}, but must be from 1 to the decoded length of ${contentBytes}`;
    throw new CodecError('corrupt', reason, startBit + WORD_BYTES * 8);
  }
}

/** `body` holds the checksums and the data, and is short if the file is cut. */
function outlineBlock(header: BlockHeader, body: Uint8Array, isFiltered: boolean): BlockOutline {
  const { startBit, contentBytes, dataBytes, checksums, stream } = header;
  const isCompressed = dataBytes < contentBytes;
  const bodyBit = checksumBit(header, 0);
  const endBit = bodyBit + body.length * 8;
  const describe = (trace: BlockTrace): void => {
    trace.field(parts.DECODED_LENGTH, startBit, startBit + 32, contentBytes);
    trace.field(parts.STORED_LENGTH, startBit + 32, bodyBit, dataBytes);
    checkLengths(header);
    if (body.length < checksums.length * WORD_BYTES) return;
    checksums.forEach(({ type }, index) => {
      const value = readBigEndian(body, index * WORD_BYTES, WORD_BYTES);
      trace.field(type, checksumBit(header, index), checksumBit(header, index + 1), value);
    });
    const data = body.subarray(checksums.length * WORD_BYTES);
    if (isCompressed) traceStream(isFiltered ? withoutMatches(trace) : trace, data, stream);
    else if (data.length > 0) trace.literals(parts.STORED, stream.offset * 8, endBit, data.length);
  };
  const style = isCompressed ? 'compressed' : 'stored';
  return {
    type: parts.BLOCK,
    style,
    variant: isFiltered ? `filtered, ${style}` : style,
    startBit,
    endBit,
    describe,
  };
}
