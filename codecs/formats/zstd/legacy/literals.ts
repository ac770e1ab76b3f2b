import type { BitReader } from '../../../bits/bit-reader.ts';
import { CodecError } from '../../../core/errors.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import { describeBlockLimit } from '../decoder/block-header.ts';
import { MAY_NEED_DICTIONARY } from '../decoder/block-job.ts';
import { readJumpTable } from '../decoder/huffman-streams.ts';
import { provenance } from '../decoder/table-views.ts';
import * as rfcParts from '../parts/literals.ts';
import { BackwardReader } from './backward-reader.ts';
import type { BlockJob } from './block-job.ts';
import { readHuffmanDecoder, type HuffmanDecoder } from './huffman.ts';
import { readLiteralsHeader, type LiteralsHeader } from './literals-header.ts';
import { INTERLEAVED_STREAMS } from './parts.ts';

const STREAM_NAME = 'A Huffman stream';
/** In v0.1 the streams take turns for whole rounds of this many literals. */
const ROUND_LITERALS = 16;

export interface Literals {
  bytes: Uint8Array;
  /** The code that they came from, if any. */
  huffman?: HuffmanDecoder;
}

export function decodeLiterals(job: BlockJob): Literals {
  job.trace?.open(rfcParts.SECTION);
  const header = readLiteralsHeader(job);
  if (header.count > MAX_BLOCK_BYTES) {
    const reason = `The block has ${header.count} literals, over the ${describeBlockLimit(MAX_BLOCK_BYTES)}`;
    throw new CodecError('corrupt', reason, header.countBit);
  }
  const literals = decodeContent(job, header);
  job.trace?.close({ value: `${header.count}, ${header.type}` });
  return literals;
}

function decodeContent(job: BlockJob, header: LiteralsHeader): Literals {
  const { version, bits, inherited, trace } = job;
  const { type, count, countBit, huffman: coded } = header;
  const storedBytes = coded?.byteCount ?? (type === 'RLE' ? 1 : count);
  const content = bits.section(storedBytes, 'the literals', coded?.sizeBit ?? countBit);
  const shortcuts = coded?.streamCount === 4 ? version.huffmanShortcuts : [];
  if (type === 'raw' || (storedBytes === count && shortcuts.includes('raw'))) {
    trace?.literals(rfcParts.RAW, content.startBit, content.endBit, count);
    return { bytes: content.bytes };
  }
  if (type === 'RLE' || (storedBytes === 1 && shortcuts.includes('run'))) {
    trace?.literals(rfcParts.RLE, content.startBit, content.endBit, count, content.bytes[0]);
    return { bytes: new Uint8Array(count).fill(content.bytes[0]) };
  }
  const huffman = type === 'treeless' ? inherited.huffman : readHuffmanDecoder(content, version, trace);
  if (!huffman) {
    const reason = `The literals reuse an earlier Huffman table, but there is none. ${MAY_NEED_DICTIONARY}`;
    throw new CodecError('corrupt', reason, bits.startBit + 6);
  }
  const streams = coded?.streamCount === 4 ? readJumpTable(content, trace) : [content.rest(STREAM_NAME)];
  return { bytes: decodeStreams(job, header, huffman, streams), huffman };
}

function decodeStreams(
  { version, trace }: BlockJob,
  { type, count, countBit }: LiteralsHeader,
  { symbols, lengths, codes, weights, maxBits, origin }: HuffmanDecoder,
  streams: BitReader[],
): Uint8Array {
  const handle =
    trace?.table({
      type: 'huffman',
      title: 'Literals',
      lengths,
      codes,
      weights,
      ...provenance(type, origin),
    }) ?? 0;
  const literals = new Uint8Array(count);
  const decodeOne = (reader: BackwardReader, index: number): void => {
    const literal = (literals[index] = symbols[reader.peek(maxBits)]);
    const length = lengths[literal];
    reader.skip(length);
    trace?.literals(rfcParts.CODE, reader.bitOffset, reader.bitOffset + length, 1, literal, handle + literal);
  };

  if (version.interleavesStreams) {
    trace?.open(INTERLEAVED_STREAMS);
    const readers = streams.map((stream) => new BackwardReader(stream, STREAM_NAME, trace));
    const sharedCount = count - (count % ROUND_LITERALS);
    for (let index = 0; index < count; index++)
      decodeOne(readers[index < sharedCount ? index % 4 : 0], index);
    trace?.close({ value: `${count} literals` });
    for (const reader of readers) reader.checkUsedUp();
    return literals;
  }

  const share = Math.ceil(count / streams.length);
  if (share * (streams.length - 1) > count) {
    throw new CodecError(
      'corrupt',
      `${count} literals are too few to share among four Huffman streams`,
      countBit,
    );
  }
  streams.forEach((stream, number) => {
    trace?.open(rfcParts.STREAM, {
      label: streams.length === 1 ? undefined : `Huffman stream ${number + 1}`,
    });
    const reader = new BackwardReader(stream, STREAM_NAME, trace);
    const end = Math.min(count, (number + 1) * share);
    for (let index = number * share; index < end; index++) decodeOne(reader, index);
    trace?.close({ value: `${end - number * share} literals` });
    reader.checkUsedUp();
  });
  return literals;
}
