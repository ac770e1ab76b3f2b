import { BitReader } from '../../../bits/bit-reader.ts';
import type { BlockOutline, BlockStyle, BlockTrace } from '../../../structure/trace.ts';
import { BLOCK_RAW, BLOCK_RLE } from '../constants.ts';
import * as parts from '../parts/frame.ts';
import { BLOCK_HEADER_BYTES, checkBlockHeader, type BlockHeader } from './block-header.ts';
import type { BlockJob } from './block-job.ts';
import { traceCompressedBlock } from './compressed-block.ts';
import { Workspace } from './workspace.ts';

const STYLES: BlockStyle[] = ['stored', 'run', 'compressed', 'compressed'];

/** What a block inherits, captured before it is decoded. */
type Inheritance = Pick<BlockJob, 'entropy' | 'maxBlockBytes' | 'historyBytes'>;

/** Lets the inspector decode one block again. `content` is shorter than the header says if the file was cut. */
export function outlineBlock(
  header: BlockHeader,
  content: Uint8Array,
  inheritance: Inheritance,
): BlockOutline {
  const contentBit = header.startBit + BLOCK_HEADER_BYTES * 8;
  const endBit = contentBit + content.length * 8;
  const describe = (trace: BlockTrace): void => {
    checkBlockHeader(header, inheritance.maxBlockBytes, trace);
    if (header.type === BLOCK_RAW)
      return trace.literals(parts.RAW_CONTENT, contentBit, endBit, content.length);
    if (content.length < header.storedBytes) return;
    if (header.type === BLOCK_RLE)
      return trace.literals(parts.RLE_BYTE, contentBit, endBit, header.size, content[0]);
    const bits = new BitReader(content, contentBit, 'the block');
    Workspace.borrow((workspace) =>
      traceCompressedBlock({ ...inheritance, entropy: { ...inheritance.entropy }, workspace, bits, trace }),
    );
  };
  const variant = parts.BLOCK_TYPE_NAMES[header.type] ?? 'reserved';
  return {
    type: parts.BLOCK,
    style: STYLES[header.type],
    variant,
    startBit: header.startBit,
    endBit,
    describe,
  };
}
