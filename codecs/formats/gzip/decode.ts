/** The gzip container, RFC 1952 §2.2: members, one after another. */
import { readLittleEndian, startsWith } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { FieldType, Trace } from '../../structure/trace.ts';
import { checkChecksum, containerDecoder, DEFLATE_METHOD } from '../deflate/container.ts';
import { inflate } from '../deflate/inflate.ts';
import type { BitInput } from '../deflate/bit-input.ts';
import { GZIP_MAGIC, GzipHeaderReader } from './header.ts';
import * as parts from './parts.ts';

const decodeMembers = containerDecoder(function* (source, settings, trace) {
  do yield* decodeMember(source, settings.checksum !== false, trace);
  while (yield* isMemberNext(source));
});

export const decodeGzip = joinedStreams(
  { name: 'gzip member', magics: [[...GZIP_MAGIC, DEFLATE_METHOD]] },
  decodeMembers,
);

/** Half a magic counts, so that a file cut there is not taken to be complete. */
function* isMemberNext(source: BitInput): Coding<boolean> {
  const hasWholeMagic = yield* source.fill(GZIP_MAGIC.length);
  return startsWith(source.peekBytes(), hasWholeMagic ? GZIP_MAGIC : GZIP_MAGIC.slice(0, 1));
}

/** ISIZE wraps at 4 GiB and covers one member, so it is compared afterwards and never used to size anything. */
function* decodeMember(source: BitInput, isVerified: boolean, trace: Trace | undefined): Coding {
  trace?.open(parts.MEMBER);
  yield* new GzipHeaderReader(source, trace).read(isVerified);
  const { checksum, outputBytes } = yield* inflate(source, {
    checksum: isVerified ? 'crc32' : undefined,
    trace,
  });

  trace?.open(parts.TRAILER);
  const storedCrc = yield* readWord(source, parts.CRC32, trace);
  if (isVerified) checkChecksum('CRC-32', 'the decoded data', storedCrc, checksum, source.bitOffset - 32);
  const storedSize = yield* readWord(source, parts.ISIZE, trace);
  if (isVerified && storedSize !== outputBytes % 2 ** 32) {
    const reason = `ISIZE is ${storedSize}, but the member decodes to ${outputBytes} bytes`;
    throw new CodecError('checksum', reason, source.bitOffset - 32);
  }
  trace?.close();
  trace?.close();
}

function* readWord(source: BitInput, type: FieldType, trace: Trace | undefined): Coding<number> {
  const value = readLittleEndian(yield* source.readBytes(4, `the ${type.label} of the gzip trailer`), 0, 4);
  trace?.field(type, source.bitOffset - 32, source.bitOffset, value);
  return value;
}
