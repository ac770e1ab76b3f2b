import { BitReader } from '../../../bits/bit-reader.ts';
import type { BlockOutline, BlockTrace } from '../../../structure/trace.ts';
import { BLOCK_HEADER_BYTES } from '../decoder/block-header.ts';
import { BLOCK, RAW_CONTENT, RLE_BYTE } from '../parts/frame.ts';
import { checkBlockHeader, type BlockHeader } from './block-header.ts';
import type { BlockJob } from './block-job.ts';
import { decodeCompressedBlock } from './compressed-block.ts';

/** Lets the inspector decode one block again. `content` is shorter than the header says if the file was cut. */
export function outlineBlock(
  header: BlockHeader,
  content: Uint8Array,
  context: Pick<BlockJob, 'version' | 'inherited' | 'historyBytes'>,
): BlockOutline {
  const { type, startBit } = header;
  const contentBit = startBit + BLOCK_HEADER_BYTES * 8;
  const endBit = contentBit + content.length * 8;
  const describe = (trace: BlockTrace): void => {
    checkBlockHeader(header, trace);
    if (type === 'raw') return trace.literals(RAW_CONTENT, contentBit, endBit, content.length);
    if (content.length < header.storedBytes) return;
    if (type === 'RLE') return trace.literals(RLE_BYTE, contentBit, endBit, header.size, content[0]);
    decodeCompressedBlock({ ...context, bits: new BitReader(content, contentBit, 'the block'), trace });
  };
  const style = type === 'raw' ? 'stored' : type === 'RLE' ? 'run' : 'compressed';
  return { type: BLOCK, style, variant: type, startBit, endBit, describe };
}
