/** One frame of zstd v0.1 to v0.7. It borrows the current decoder's window and its XXH64. */
import { BitReader } from '../../../bits/bit-reader.ts';
import type { Coding } from '../../../core/coding.ts';
import { notice, reportCheck, tolerate } from '../../../core/notices.ts';
import type { Settings } from '../../../core/options.ts';
import { describeBytes } from '../../../core/units.ts';
import type { Fact } from '../../../structure/trace.ts';
import { MAX_BLOCK_BYTES } from '../constants.ts';
import {
  awaitContent,
  checkContentSize,
  checkWindow,
  checksumError,
  type FrameJob,
} from '../decoder/frame.ts';
import { CHECKSUM_STATE } from '../decoder/kernels/layout.ts';
import { checkBlockHeader, readBlockHeader, readEndMarker, type BlockHeader } from './block-header.ts';
import type { BlockJob, Inheritance } from './block-job.ts';
import { outlineBlock } from './block-trace.ts';
import { decodeCompressedBlock, type DecodedBlock } from './compressed-block.ts';
import { dictionaryFor } from './dictionary.ts';
import { readLegacyHeader, type LegacyHeader } from './frame-header.ts';
import * as parts from './parts.ts';
import { VERSIONS, type Version } from './versions.ts';

/** The minor version from which a default build of libzstd reads. */
const OLDEST_TOOL_VERSION = 5;

/** The checksum is bits 11 to 32 of the hash. */
const CHECKSUM_SHIFT = 11;
const CHECKSUM_MASK = 2 ** 22 - 1;
const REFUSED_WINDOW_BYTES = 2 ** 28;

/** Decodes from the magic number, which is that of `minorVersion`, to the end marker. */
export function* decodeLegacyFrame(job: FrameJob, minorVersion: number, settings: Settings): Coding {
  const { input, history, trace } = job;
  const { exports } = job.workspace.kernel;
  const version = VERSIONS[minorVersion - 1];
  trace?.open({ ...parts.FRAME, label: `Legacy ${version.name} frame` });
  const magicBit = input.bitOffset;
  const header = yield* readLegacyHeader(input, version, trace);
  trace?.annotate({ facts: frameFacts(version, header) });
  if (version.frameHeader !== 'none') checkWindow(job, header);
  if (job.reportChecksums && minorVersion < OLDEST_TOOL_VERSION)
    yield notice('early-version', `A frame is of ${version.name}, which the zstd tool no longer reads.`);
  if (minorVersion < OLDEST_TOOL_VERSION) {
    const message = `This is a frame of zstd ${version.name}. The zstd tool, as usually built, refuses those before v0.5.`;
    yield tolerate(message, magicBit);
  } else if (header.windowBytes >= REFUSED_WINDOW_BYTES) {
    const message = `The window is ${describeBytes(header.windowBytes)}, more than the zstd tool allows in a frame of ${version.name}.`;
    yield tolerate(message, header.windowBit);
  }
  const dictionary = dictionaryFor(version, header, settings);
  const isHashed = header.hasChecksum && job.verifiesChecksums;
  history.startFrame(header.windowBytes, dictionary?.content);
  trace?.startHistory(dictionary?.content);
  exports.xxh64Reset(CHECKSUM_STATE);
  if (header.contentBytes) yield { kind: 'expect-output', byteCount: header.contentBytes };

  let inherited: Inheritance = dictionary?.inherited ?? { repeatOffsets: version.repeatOffsets };
  let frameBytes = 0;
  let hasMetRun = false;
  let block = yield* readBlockHeader(input);
  for (; block.type !== 'end'; block = yield* readBlockHeader(input)) {
    const address = history.prepareBlock();
    const context = { version, inherited, historyBytes: history.length };
    trace?.openBlock(outlineBlock(block, input.peek(block.storedBytes), context));
    checkBlockHeader(block);
    if (block.type === 'RLE' && !hasMetRun && minorVersion >= OLDEST_TOOL_VERSION) {
      hasMetRun = true;
      const message = `Zstd ${version.name} defines RLE blocks, but the zstd tool refuses a frame that has one.`;
      yield tolerate(message, block.startBit + 6);
    }
    yield* awaitContent(job, block.storedBytes, block.type === 'raw');
    const window = job.workspace.kernel.bytes.subarray(address - history.length, address + MAX_BLOCK_BYTES);
    const contentBit = input.bitOffset;
    const bits = new BitReader(input.borrow(block.storedBytes), contentBit, 'the block');
    const { outputBytes, bequest } = writeBlock(block, { ...context, bits, window });
    inherited = bequest;
    trace?.closeBlock(outputBytes);
    if (isHashed) exports.xxh64Update(CHECKSUM_STATE, address, outputBytes);
    yield history.commitBlock(outputBytes);
    frameBytes += outputBytes;
    checkContentSize(header, frameBytes, false);
    // A frame that declares no window is refused only once it has filled the largest allowed.
    if (frameBytes > job.maxWindowBytes) checkWindow(job, header);
  }

  const stored = readEndMarker(block, header.hasChecksum, trace);
  checkContentSize(header, frameBytes, true);
  const computed = isHashed
    ? exports.xxh64DigestFrom(CHECKSUM_STATE, CHECKSUM_SHIFT) & CHECKSUM_MASK
    : stored;
  if (stored !== computed) {
    const [storedText, computedText] = [stored, computed].map(parts.showChecksum);
    throw checksumError(storedText, computedText, dictionary !== undefined, block.startBit + 8);
  }
  yield* reportCheck(job, header.hasChecksum);
  trace?.close();
}

function writeBlock({ type, size }: BlockHeader, job: BlockJob & { window: Uint8Array }): DecodedBlock {
  if (type === 'compressed') return decodeCompressedBlock(job);
  const { bits, window, historyBytes, inherited } = job;
  if (type === 'raw') window.set(bits.bytes, historyBytes);
  else window.fill(bits.bytes[0], historyBytes, historyBytes + size);
  return { outputBytes: size, bequest: inherited };
}

function frameFacts(version: Version, header: LegacyHeader): Fact[] {
  const { windowBytes, dictionaryId, contentBytes, untrustedBytes, hasChecksum } = header;
  const window = describeBytes(windowBytes);
  const size = contentBytes ?? untrustedBytes;
  const unnamed = version.dictionary === 'none' ? 'this version has none' : 'the frame does not say';
  return [
    { label: 'Version', value: version.name },
    { label: 'Window', value: version.frameHeader === 'none' ? `not stored; at most ${window}` : window },
    { label: 'Dictionary', value: dictionaryId === 0 ? unnamed : `ID ${dictionaryId}` },
    {
      label: 'Declared size',
      value: size ? `${describeBytes(size)}${untrustedBytes ? ', not checked' : ''}` : 'not stored',
    },
    { label: 'Checksum', value: hasChecksum ? '22 bits of XXH64' : 'none' },
  ];
}
