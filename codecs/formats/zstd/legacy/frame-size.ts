import type { Coding } from '../../../core/coding.ts';
import type { Input } from '../../../core/input.ts';
import type { FrameSize } from '../decoder/frame-size.ts';
import { checkBlockHeader, readBlockHeader } from './block-header.ts';
import { readLegacyHeader } from './frame-header.ts';
import { VERSIONS } from './versions.ts';

/** Passes over the next frame, which is of `minorVersion`, by its headers alone. */
export function* skipLegacyFrame(input: Input, minorVersion: number): Coding<FrameSize> {
  const start = input.offset;
  const { contentBytes } = yield* readLegacyHeader(input, VERSIONS[minorVersion - 1]);
  for (;;) {
    const block = yield* readBlockHeader(input);
    if (block.type === 'end') return { compressedSize: input.offset - start, contentSize: contentBytes };
    checkBlockHeader(block);
    yield* input.discard(block.storedBytes, 'a block');
  }
}
