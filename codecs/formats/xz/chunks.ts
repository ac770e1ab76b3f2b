/** A block's LZMA2 data. A block need not state its size, so its end is found by following the chunk headers. */
import { readBigEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import { CodecError, hex } from '../../core/errors.ts';
import type { BlockTrace } from '../../structure/trace.ts';
import * as parts from './parts.ts';
import type { XzReader } from './reader.ts';

/** Ranges of a chunk's first byte. 0 ends the data. */
const LAST_STORED_CONTROL = 2;
const FIRST_LZMA_CONTROL = 0x80;
const FIRST_CONTROL_WITH_PROPERTIES = 0xc0;

interface Chunk {
  startBit: number;
  header: Uint8Array;
  /** As many as the file holds. */
  dataBytes: number;
}

function headerBytesOf(control: number): number {
  if (control >= FIRST_LZMA_CONTROL) return control >= FIRST_CONTROL_WITH_PROPERTIES ? 6 : 5;
  return control === 0 || control > LAST_STORED_CONTROL ? 1 : 3;
}

export function* readChunks(reader: XzReader): Coding {
  const { input, stream, trace } = reader;
  const outputStart = stream.outputBytes;
  const chunks: Chunk[] = [];
  reader.begin({
    name: 'the LZMA2 data of a block',
    fault: 'The LZMA2 data is damaged here or earlier, or is not of the size that its header gives',
  });
  trace?.startHistory();
  trace?.openBlock({
    type: parts.COMPRESSED_DATA,
    style: 'compressed',
    variant: 'LZMA2',
    startBit: input.bitOffset,
    describe: (blockTrace) => chunks.forEach((chunk) => describeChunk(chunk, blockTrace)),
  });
  for (;;) {
    const startBit = input.bitOffset;
    const [control] = yield* reader.peek(1);
    const header = yield* reader.peek(headerBytesOf(control));
    const dataBytes =
      header.length === 1 ? 0 : 1 + readBigEndian(header, control < FIRST_LZMA_CONTROL ? 1 : 3, 2);
    if (trace)
      chunks.push({ startBit, header, dataBytes: Math.min(dataBytes, input.available - header.length) });
    if (control !== 0 && header.length === 1) {
      throw new CodecError(
        'corrupt',
        `An LZMA2 chunk starts with ${hex(control, 2)}, which is no kind of chunk`,
        startBit,
      );
    }
    yield* reader.pass(header);
    if (control === 0) break;
    for (const end = input.offset + dataBytes; input.offset < end;) {
      if (!(yield* input.fill(1))) throw input.truncated(end - input.offset, 'an LZMA2 chunk');
      yield* reader.pass(input.peek(end - input.offset));
    }
  }
  trace?.closeBlock(stream.outputBytes - outputStart, input.bitOffset);
}

function describeChunk({ startBit, header, dataBytes }: Chunk, trace: BlockTrace): void {
  const bitAt = (offset: number): number => startBit + offset * 8;
  const [control] = header;
  const isLzma = control >= FIRST_LZMA_CONTROL;
  if (header.length === 1) return trace.field(parts.CHUNK_CONTROL, startBit, bitAt(1), control);
  trace.open(parts.CHUNK);
  trace.field(parts.CHUNK_CONTROL, startBit, bitAt(1), control);
  const unpackedSize = (isLzma ? (control & 0x1f) << 16 : 0) + readBigEndian(header, 1, 2);
  trace.field(parts.CHUNK_UNPACKED_SIZE, bitAt(1), bitAt(3), unpackedSize);
  if (isLzma) trace.field(parts.CHUNK_PACKED_SIZE, bitAt(3), bitAt(5), readBigEndian(header, 3, 2));
  if (control >= FIRST_CONTROL_WITH_PROPERTIES)
    trace.field(parts.CHUNK_PROPERTIES, bitAt(5), bitAt(6), header[5]);
  trace.field(
    isLzma ? parts.LZMA_DATA : parts.STORED_DATA,
    bitAt(header.length),
    bitAt(header.length + dataBytes),
  );
  trace.close();
}
