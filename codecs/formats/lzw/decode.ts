import { readBigEndian, startsWith } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, cutShort, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { notice } from '../../core/notices.ts';
import type { Settings } from '../../core/options.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { Trace } from '../../structure/trace.ts';
import { traceCodes } from './block-trace.ts';
import { CodeReader } from './code-reader.ts';
import {
  compressDialect,
  rawDialect,
  Z_BLOCK_MODE,
  Z_HEADER_BYTES,
  Z_MAGIC,
  Z_MAX_BITS_MASK,
  type Dialect,
} from './dialect.ts';
import * as parts from './parts.ts';

const LEAST_MAX_BITS = 9;
const MOST_MAX_BITS = 16;

export const decodeRaw = joinedStreams({ name: 'LZW stream', magics: [] }, decodeRawStream);

function* decodeRawStream(input: Input, settings: Settings, trace?: Trace): Coding {
  const dialect = rawDialect(settings);
  if (dialect.isMsbFirst) trace?.setBitOrder('msb');
  const reader = yield* readCodes(input, dialect, trace);
  if (!reader.hasEnded) {
    throw cutShort(`before the end code, ${dialect.endCode}`, input.bitOffset);
  }
}

export function* decodeZ(input: Input, _: Settings, trace?: Trace): Coding {
  const start = input.bitOffset;
  const header = yield* input.read(Z_HEADER_BYTES, 'the header');
  const magic = readBigEndian(header, 0, 2);
  const flags = header[2];
  const maxBits = flags & Z_MAX_BITS_MASK;
  trace?.open(parts.HEADER);
  trace?.field(parts.MAGIC, start, start + 16, magic);
  trace?.field(parts.MAX_BITS, start + 16, start + 21, maxBits);
  trace?.field(parts.UNUSED_FLAGS, start + 21, start + 23, (flags >> 5) & 3);
  trace?.field(parts.BLOCK_MODE, start + 23, start + 24, flags >> 7);
  trace?.close();
  if (!startsWith(header, Z_MAGIC)) {
    throw new CodecError('corrupt', `The magic number is ${hex(magic, 4)}, but a .Z file has 0x1F9D`, start);
  }
  if (maxBits < LEAST_MAX_BITS || maxBits > MOST_MAX_BITS) {
    const reason = `The widest code is given as ${maxBits} bits, but must be ${LEAST_MAX_BITS} to ${MOST_MAX_BITS}`;
    throw new CodecError('corrupt', reason, start + 16);
  }
  const reader = yield* readCodes(input, compressDialect(maxBits, (flags & Z_BLOCK_MODE) !== 0), trace);
  // A writer pads only its last byte, so this is the one sign of a cut that the format gives.
  if (input.bitOffset - reader.bitOffset >= 8) {
    yield notice('maybe-incomplete', 'The file ends inside a code, so it has probably been cut short.');
  }
}

/** Decodes up to the end code or the end of the input. */
function* readCodes(input: Input, dialect: Dialect, trace?: Trace): Coding<CodeReader> {
  const startBit = input.bitOffset;
  if (trace && input.available > 0) {
    const codes = input.peek(input.available);
    trace.tokens({
      type: parts.codeParts(dialect).codes,
      style: 'compressed',
      variant: 'LZW',
      startBit,
      describe: (blockTrace) => traceCodes(blockTrace, dialect, codes, startBit),
    });
  }
  const reader = new CodeReader(dialect, startBit);
  while (!reader.hasEnded) {
    const piece = reader.read(input.peek(input.available));
    input.take(reader.usedBytes);
    if (piece.length > 0) yield piece;
    if (reader.fault) throw reader.fault;
    if (piece.length === 0 && !reader.hasEnded && (yield* input.atEnd())) break;
  }
  return reader;
}
