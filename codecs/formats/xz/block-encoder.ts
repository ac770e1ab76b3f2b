/** liblzma makes a whole stream of one block, and this keeps the block alone. */
import { readVarint } from '../../bits/varint.ts';
import { concatBytes, readLittleEndian } from '../../core/bytes.ts';
import type { Coding } from '../../core/coding.ts';
import type { Settings } from '../../core/options.ts';
import type { LzmaStream } from '../../libraries/liblzma.ts';
import { presetFor } from '../lzma/presets.ts';
import type { BlockRecord } from './block.ts';
import { STREAM_EDGE_BYTES } from './constants.ts';
import { checkIdOf } from './options.ts';

export class BlockEncoder {
  contentBytes = 0;
  private readonly stream: LzmaStream;
  private headerBytesLeft = STREAM_EDGE_BYTES;

  /** `fileBytes` is the size of the whole input, if that is known. */
  constructor(stream: LzmaStream, settings: Settings, fileBytes?: number) {
    stream.startEncoder(presetFor(settings.level, fileBytes), settings.extreme === true, checkIdOf(settings));
    this.stream = stream;
  }

  *add(slice: Uint8Array, after: 'more' | 'flush'): Coding {
    this.contentBytes += slice.length;
    for (const bytes of this.stream.code(slice, after)) yield this.withoutHeader(bytes);
  }

  /** The block must not be empty. */
  *finish(slice: Uint8Array): Coding<BlockRecord> {
    const tail = concatBytes(
      Array.from(this.stream.code(slice, 'end'), (bytes) => this.withoutHeader(bytes).slice()),
    );
    const footerStart = tail.length - STREAM_EDGE_BYTES;
    const indexStart = footerStart - (readLittleEndian(tail, footerStart + 4, 4) + 1) * 4;
    yield tail.subarray(0, indexStart);
    // The one record follows the index's indicator and count.
    return {
      unpaddedBytes: readVarint(tail, indexStart + 2).value,
      contentBytes: this.contentBytes + slice.length,
    };
  }

  private withoutHeader(bytes: Uint8Array): Uint8Array {
    const rest = bytes.subarray(this.headerBytesLeft);
    this.headerBytesLeft -= bytes.length - rest.length;
    return rest;
  }
}
