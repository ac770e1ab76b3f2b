import { readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, cutShort, hex } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import { WHOLE_INPUT_LIMITS } from '../../core/limits.ts';
import type { Settings } from '../../core/options.ts';
import { decodeTokens } from '../../lz/tokens.ts';
import { joinedStreams } from '../../structure/joined-streams.ts';
import type { Trace } from '../../structure/trace.ts';
import { BodyReader, type Packet } from './block-decoder.ts';
import { MAX_DISTANCE } from './constants.ts';
import * as parts from './parts.ts';

export const decode = joinedStreams({ name: 'QuickLZ packet', magics: [] }, decodePacket);

function* decodePacket(input: Input, settings: Settings, trace?: Trace): Coding {
  const file = yield* input.peekAll(WHOLE_INPUT_LIMITS.decode, 'QuickLZ');
  if (file.length === 0) return;
  const packet = readHeader(file, input.offset, trace);
  trace?.startHistory();
  yield { kind: 'expect-output', byteCount: packet.decodedBytes };
  yield* decodeTokens(
    {
      type: parts.BODY,
      variant: packet.isStored ? 'stored' : `level ${packet.level}`,
      isStored: packet.isStored,
      startBit: packet.bodyStart * 8,
      // A slot of level 1 can hold a position of any age.
      windowBytes: packet.level === 1 ? Infinity : MAX_DISTANCE,
      decode: (output, block) => new BodyReader(file, packet, output, block).read(),
    },
    settings,
    trace,
  );
  input.skip(packet.end - packet.start);
}

/** `file` is all that lies from the offset `start` on. */
function readHeader(file: Uint8Array, start: number, trace?: Trace): Packet {
  const bit = start * 8;
  const flags = file[0];
  const isStored = (flags & 1) === 0;
  const sizeBytes = flags & 2 ? 4 : 1;
  const level = (flags >> 2) & 3;
  const streaming = (flags >> 4) & 3;
  trace?.open(parts.HEADER);
  trace?.field(parts.IS_COMPRESSED, bit, bit + 1, flags & 1);
  trace?.field(parts.SIZE_WIDTH, bit + 1, bit + 2, (flags >> 1) & 1);
  trace?.field(parts.LEVEL, bit + 2, bit + 4, level);
  trace?.field(parts.STREAMING, bit + 4, bit + 6, streaming);
  trace?.field(parts.FIXED_BITS, bit + 6, bit + 8, flags >> 6);
  if (flags >> 6 !== 1) {
    throw new CodecError(
      'corrupt',
      `The first byte is ${hex(flags, 2)}, but a QuickLZ 1.5.0 packet starts with 0x40 to 0x7F`,
      bit + 6,
    );
  }
  if (level !== 1 && level !== 3) {
    throw new CodecError(
      level === 2 ? 'unsupported' : 'corrupt',
      `The level is ${level}, but only levels 1 and 3 can be read`,
      bit + 2,
    );
  }
  if (streaming !== 0) {
    throw new CodecError(
      'unsupported',
      `The streaming buffer class is ${streaming}, but only 0 (not streaming) can be read`,
      bit + 4,
    );
  }
  const bodyStart = 1 + 2 * sizeBytes;
  if (file.length < bodyStart) throw cutShort(`inside the ${bodyStart}-byte header`, bit + file.length * 8);
  const end = readLittleEndian(file, 1, sizeBytes);
  const decodedBytes = readLittleEndian(file, 1 + sizeBytes, sizeBytes);
  trace?.field(parts.PACKET_SIZE, bit + 8, bit + (1 + sizeBytes) * 8, end);
  trace?.field(parts.DECODED_SIZE, bit + (1 + sizeBytes) * 8, bit + bodyStart * 8, decodedBytes);
  trace?.close();
  if (end < bodyStart)
    throw new CodecError(
      'corrupt',
      `The packet size is ${end}, but the header alone takes ${bodyStart} bytes`,
      bit + 8,
    );
  if (isStored && end !== bodyStart + decodedBytes) {
    throw new CodecError(
      'corrupt',
      `The packet size is ${end}, but storing ${decodedBytes} bytes takes ${bodyStart + decodedBytes}`,
      bit + 8,
    );
  }
  return { isStored, level, start, bodyStart: start + bodyStart, end: start + end, decodedBytes };
}
