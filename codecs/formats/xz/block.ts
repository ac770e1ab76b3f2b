/** One block: The .xz File Format §3. */
import { crc32 } from '../../checksums/crc32.ts';
import { startCrc64, startSha256, type Digest } from '../../checksums/digests.ts';
import { littleEndian } from '../../core/bytes.ts';
import { watchOutput, type Coding } from '../../core/coding.ts';
import { CodecError } from '../../core/errors.ts';
import type { Settings } from '../../core/options.ts';
import type { LzmaDecoder } from '../lzma/decoder.ts';
import { decodeLzma2 } from '../lzma/lzma2.ts';
import { readBlockHeader, type StatedSize } from './block-header.ts';
import { CHECK_IDS } from './constants.ts';
import { undoFilter } from './filters.ts';
import * as parts from './parts.ts';
import { hexBytes, type XzReader } from './reader.ts';

/** What the index says of a block, §4.3. */
export interface BlockRecord {
  unpaddedBytes: number;
  contentBytes: number;
}

function startCrc32(): Digest {
  let crc = 0;
  return { update: (bytes) => void (crc = crc32(bytes, crc)), finish: () => littleEndian(crc, 4) };
}

export const CHECKS: Partial<Record<number, () => Digest>> = {
  [CHECK_IDS.crc32]: startCrc32,
  [CHECK_IDS.crc64]: startCrc64,
  [CHECK_IDS.sha256]: startSha256,
};

export function* readBlock(
  reader: XzReader,
  decoder: LzmaDecoder,
  checkId: number,
  settings: Settings,
): Coding<BlockRecord> {
  const { input, trace } = reader;
  const start = input.offset;
  trace?.open(parts.BLOCK);
  const { filters, dictionaryBytes, compressedSize, uncompressedSize } = yield* readBlockHeader(
    reader,
    settings,
  );
  if (uncompressedSize) yield { kind: 'expect-output', byteCount: uncompressedSize.value };

  const dataStart = input.offset;
  const digest = settings.checksum === false ? undefined : CHECKS[checkId]?.();
  const lzma2 = decodeLzma2(input, decoder, { dictionaryBytes, trace, isFiltered: filters.length > 0 });
  let contentBytes = 0;
  trace?.open(parts.COMPRESSED_DATA);
  yield* watchOutput(filters.reduceRight(undoFilter, lzma2), (bytes) => {
    digest?.update(bytes);
    contentBytes += bytes.length;
  });
  trace?.close();
  expectSize(compressedSize, input.offset - dataStart);
  expectSize(uncompressedSize, contentBytes);

  const dataEnd = input.offset;
  reader.begin('the padding of a block');
  yield* reader.padding(parts.BLOCK_PADDING, start);
  const checkBytes = checkId === CHECK_IDS.none ? 0 : yield* readCheck(reader, checkId, digest);
  trace?.close();
  return { unpaddedBytes: dataEnd - start + checkBytes, contentBytes };
}

function expectSize(stated: StatedSize | undefined, actual: number): void {
  if (!stated || stated.value === actual) return;
  const reason = `The block header gives a ${stated.type.label} of ${stated.value}, but the block has ${actual}`;
  throw new CodecError('corrupt', reason, stated.bit);
}

/** Returns its size, which doubles with every third ID so that unknown checks can be skipped, §2.1.1.2. */
function* readCheck(reader: XzReader, checkId: number, digest: Digest | undefined): Coding<number> {
  const show = (bytes: Uint8Array): string =>
    checkId >= CHECK_IDS.sha256 ? hexBytes(bytes) : `0x${hexBytes(bytes.toReversed())}`;
  const byteCount = 4 << Math.floor((checkId - 1) / 3);
  reader.begin('the check of a block');
  const stored = show(yield* reader.peek(byteCount));
  yield* reader.field(parts.CHECK, byteCount, stored);
  const computed = digest ? show(digest.finish()) : stored;
  if (computed === stored) return byteCount;
  throw reader.fault(
    `The stored ${parts.nameCheck(checkId)} is ${stored}, but that of the decoded block is ${computed}`,
    'checksum',
  );
}
