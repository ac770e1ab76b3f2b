/** Reads a stream of chunks (Snappy framing format). */
import { readLittleEndian, startsWith } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, count, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import type { Settings } from '../../core/options.ts';
import type { BlockOutline, BlockTrace, Trace } from '../../structure/trace.ts';
import { BlockDecoder, type BlockOptions, type DecodedBlock } from './block-decoder.ts';
import { traceBlock } from './block-trace.ts';
import { maskedChecksum } from './checksum.ts';
import {
  CHECKSUM_BYTES,
  CHUNK_HEADER_BYTES,
  COMPRESSED_CHUNK,
  FIRST_SKIPPABLE_CHUNK,
  IDENTIFIER_CHUNK,
  MAX_CHUNK_CONTENT_BYTES,
  PADDING_CHUNK,
  STREAM_IDENTIFIER,
  UNCOMPRESSED_CHUNK,
} from './constants.ts';
import * as parts from './parts.ts';

/** Takes each chunk's content, and for a compressed chunk its elements, in place of the output. */
export type ChunkConsumer = (content: Uint8Array, records?: Uint32Array) => Coding;

interface ChunkHeader {
  type: number;
  length: number;
  startBit: number;
}

export function decode(input: Input, settings: Settings, trace?: Trace): Coding {
  return readChunks(input, settings, trace);
}

export function* readChunks(
  input: Input,
  settings: Settings,
  trace?: Trace,
  consume?: ChunkConsumer,
): Coding {
  const decoder = new BlockDecoder();
  try {
    yield* readIdentifier(input, trace);
    while (!(yield* input.atEnd())) {
      const type = input.peek(1)[0];
      if (type === IDENTIFIER_CHUNK) {
        trace?.close();
        yield* readIdentifier(input, trace);
        continue;
      }
      const startBit = input.bitOffset;
      const length = readLittleEndian(yield* input.read(CHUNK_HEADER_BYTES, "a chunk's header"), 1, 3);
      const header = { type, length, startBit };
      trace?.startHistory();
      trace?.openBlock(outlineChunk(header, input.peek(length)));
      checkHeader(header);
      if (type >= FIRST_SKIPPABLE_CHUNK) {
        yield* input.discard(length, `a ${parts.chunkName(type)} chunk`);
        trace?.closeBlock(0);
        continue;
      }
      const cut = (yield* input.fill(length)) ? undefined : input.truncated(length, 'a chunk');
      const body = input.take(length);
      const data = body.subarray(CHECKSUM_BYTES);
      const { content, records, fault }: Partial<DecodedBlock> & { content: Uint8Array } =
        type === COMPRESSED_CHUNK
          ? decoder.decode(data, { ...blockOptions(header), recordsElements: consume !== undefined })
          : { content: data };
      const error = cut ?? fault;
      if (!error && settings.checksum !== false) verifyChecksum(header, body, content);
      trace?.closeBlock(content.length, undefined, error !== undefined);
      if (consume) yield* consume(content, records);
      else yield content;
      if (error) throw error;
    }
    trace?.close();
  } finally {
    decoder.release();
  }
}

/** §4.1. It comes again wherever streams were joined. */
function* readIdentifier(input: Input, trace?: Trace): Coding {
  const startBit = input.bitOffset;
  const bytes = yield* input.read(STREAM_IDENTIFIER.length, 'the stream identifier');
  const isRight = startsWith(bytes, STREAM_IDENTIFIER);
  trace?.open(parts.STREAM);
  trace?.field(parts.IDENTIFIER, startBit, input.bitOffset, isRight ? 'sNaPpY' : spell(bytes));
  if (isRight) return;
  const advice = startBit === 0 ? '. Without one, this may be a raw Snappy block' : '';
  const reason = `The stream identifier is ${spell(bytes)}, but must be ${spell(STREAM_IDENTIFIER)}${advice}`;
  throw new CodecError('corrupt', reason, startBit);
}

function spell(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => hex(byte, 2).slice(2)).join(' ');
}

function checkHeader({ type, length, startBit }: ChunkHeader): void {
  if (type >= FIRST_SKIPPABLE_CHUNK) return;
  if (type > UNCOMPRESSED_CHUNK) {
    const reason = `Chunk type ${hex(type, 2)} is reserved, and only those from 0x80 on may be skipped`;
    throw new CodecError('unsupported', reason, startBit);
  }
  const given = `The chunk length is ${count(length, 'byte')}`;
  if (length < CHECKSUM_BYTES) {
    throw new CodecError('corrupt', `${given}, but the checksum alone takes ${CHECKSUM_BYTES}`, startBit + 8);
  }
  const mostBytes = CHECKSUM_BYTES + MAX_CHUNK_CONTENT_BYTES;
  if (type === UNCOMPRESSED_CHUNK && length > mostBytes) {
    throw new CodecError(
      'corrupt',
      `${given}, over the ${mostBytes} allowed for uncompressed data`,
      startBit + 8,
    );
  }
}

function verifyChecksum({ startBit }: ChunkHeader, body: Uint8Array, content: Uint8Array): void {
  const stored = readLittleEndian(body, 0, CHECKSUM_BYTES);
  const actual = maskedChecksum(content);
  if (stored === actual) return;
  const reason = `The chunk's checksum is ${hex(stored)}, but its content gives ${hex(actual)}`;
  throw new CodecError('checksum', reason, startBit + CHUNK_HEADER_BYTES * 8);
}

function blockOptions({ startBit }: ChunkHeader): BlockOptions {
  const offset = startBit / 8 + CHUNK_HEADER_BYTES + CHECKSUM_BYTES;
  return { offset, maxContentBytes: MAX_CHUNK_CONTENT_BYTES, isWhole: true };
}

/** `body` is short if the file is cut. */
function outlineChunk(header: ChunkHeader, body: Uint8Array): BlockOutline {
  const { type, length, startBit } = header;
  const bodyBit = startBit + CHUNK_HEADER_BYTES * 8;
  const dataBit = bodyBit + CHECKSUM_BYTES * 8;
  const endBit = bodyBit + body.length * 8;
  const describe = (trace: BlockTrace): void => {
    trace.field(parts.CHUNK_TYPE, startBit, startBit + 8, type);
    trace.field(parts.CHUNK_LENGTH, startBit + 8, bodyBit, length);
    checkHeader(header);
    if (type >= FIRST_SKIPPABLE_CHUNK) {
      return trace.field(type === PADDING_CHUNK ? parts.PADDING : parts.SKIPPED, bodyBit, endBit);
    }
    if (body.length < CHECKSUM_BYTES) return;
    const data = body.subarray(CHECKSUM_BYTES);
    trace.field(parts.CHECKSUM, bodyBit, dataBit, readLittleEndian(body, 0, CHECKSUM_BYTES));
    if (type === COMPRESSED_CHUNK) traceBlock(trace, data, blockOptions(header));
    else if (data.length > 0) trace.literals(parts.STORED, dataBit, endBit, data.length);
  };
  const style =
    type === COMPRESSED_CHUNK ? 'compressed' : type === UNCOMPRESSED_CHUNK ? 'stored' : 'metadata';
  return { type: parts.CHUNK, style, variant: parts.chunkName(type), startBit, endBit, describe };
}
