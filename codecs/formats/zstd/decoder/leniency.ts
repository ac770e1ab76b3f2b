/** What a frame does that we decode, though RFC 8878 or libzstd is against it. Each rule is named once for a frame. */
import { tolerate, type NoticeStep } from '../../../core/notices.ts';
import { describeBytes } from '../../../core/units.ts';
import type { HuffmanCode } from './entropy-state.ts';
import * as layout from './kernels/layout.ts';

/** Offset_Value is the offset plus this. */
const REPEAT_CODES = 3;
const LONGEST_LAWFUL_CODE = 11;
const FEWEST_LITERALS_IN_FOUR_STREAMS = 6;

const MESSAGES = {
  farOffset: (window: string) =>
    `A match reaches back beyond the frame's window of ${window}, which RFC 8878 §3.1.1.4 forbids. A decoder that keeps only the window, as the zstd tool does, may refuse the file or give wrong bytes.`,
  largeBlock: (window: string) =>
    `A block is larger than the frame's window of ${window}, which RFC 8878 §3.1.1.2.4 forbids. libzstd may refuse the file when it streams.`,
  longCode: () =>
    `A Huffman table is 12 bits deep, but RFC 8878 §4.2.1 allows ${LONGEST_LAWFUL_CODE}. libzstd reads it, and other decoders may refuse the file.`,
  noLowestWeight: () =>
    'No symbol has the Huffman weight 1, which RFC 8878 §4.2.1 gives to the longest codes. libzstd and the zstd tool refuse the file.',
  fewLiterals: () =>
    `Four Huffman streams hold fewer than ${FEWEST_LITERALS_IN_FOUR_STREAMS} literals. libzstd and the zstd tool refuse that, since 1.5.4.`,
  longZeroCount: () =>
    'A Number_of_Sequences of 0 is written in two bytes. RFC 8878 allows that, but the zstd tool 1.5.4 refuses the file.',
};
type Rule = keyof typeof MESSAGES;

/** A block's sequences, which the kernels have just executed and which still lie in their memory. */
interface ExecutedSequences {
  memory: DataView;
  count: number;
  blockBytes: number;
  /** How many offset codes the block's table has, and the repeat offsets that it began with. */
  offsetCodeCount: number;
  repeatOffsets: readonly number[];
  offsetBitOf(index: number): number;
}

export class Leniency {
  /** For the frame's decoder to give out after each block. */
  readonly pending: NoticeStep[] = [];
  /** The frame's output before the block in hand. */
  frameBytes = 0;
  private readonly broken: Rule[] = [];
  private readonly windowBytes: number;

  constructor(windowBytes: number) {
    this.windowBytes = windowBytes;
  }

  note(rule: Rule, fieldBit: number): void {
    if (this.broken.includes(rule)) return;
    this.broken.push(rule);
    this.pending.push(tolerate(MESSAGES[rule](describeBytes(this.windowBytes)), fieldBit));
  }

  checkHuffmanCode({ maxBits, weights }: HuffmanCode, treeBit: number): void {
    if (maxBits > LONGEST_LAWFUL_CODE) this.note('longCode', treeBit);
    if (!weights.includes(1)) this.note('noLowestWeight', treeBit);
  }

  checkFourStreams(literalCount: number, countBit: number): void {
    if (literalCount < FEWEST_LITERALS_IN_FOUR_STREAMS) this.note('fewLiterals', countBit);
  }

  /**
   * No offset may pass the window, except into the dictionary while the output has not outgrown the window, §5. One that
   * equals the window counts as inside, since libzstd writes those.
   */
  checkOffsets({
    memory,
    count,
    blockBytes,
    offsetCodeCount,
    repeatOffsets,
    offsetBitOf,
  }: ExecutedSequences): void {
    const { windowBytes } = this;
    if (this.frameBytes + blockBytes <= windowBytes || this.broken.includes('farOffset')) return;
    // The block's largest offset code nearly always settles it, so that no sequence is looked at again.
    const largestNew = 2 ** offsetCodeCount - 1 - REPEAT_CODES;
    if (Math.max(largestNew, ...repeatOffsets) <= windowBytes) return;
    const index = this.findFarOffset(memory, count);
    if (index >= 0) this.note('farOffset', offsetBitOf(index));
  }

  private findFarOffset(view: DataView, count: number): number {
    const { windowBytes } = this;
    let position = this.frameBytes;
    for (let index = 0, at = layout.SEQUENCES; index < count; index++, at += layout.SEQUENCE_BYTES) {
      position += view.getUint32(at + layout.SEQUENCE_LITERAL_LENGTH, true);
      if (view.getUint32(at + layout.SEQUENCE_OFFSET, true) > windowBytes && position > windowBytes)
        return index;
      position += view.getUint32(at + layout.SEQUENCE_MATCH_LENGTH, true);
    }
    return -1;
  }
}
