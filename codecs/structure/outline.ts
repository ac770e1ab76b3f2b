import type { BlockRecorder } from './block-recorder.ts';
import { PartStore } from './part-store.ts';
import { describeUpToFault, findStretches, replayStretch } from './stretches.ts';
import { Summariser, type Summary } from './summary.ts';
import type { BlockOutline, BlockStyle, FieldType, PartDetails, PartType, Trace } from './trace.ts';

/** Where something lies in the file and in the output. It is plain data, so it can leave a worker. */
export interface Extent {
  startBit: number;
  endBit: number;
  outputStart: number;
  outputEnd: number;
}

export interface FrameInfo extends Extent {
  label: string;
}

export interface BlockInfo extends Extent {
  label: string;
  style: BlockStyle;
  variant: string;
  /** Its place in `frames`, or -1 if it lies in none. */
  frameIndex: number;
  /** The output position that its matches can reach back to; beyond that lies the dictionary. */
  historyStart: number;
  /** Decoding failed inside it. */
  isDamaged: boolean;
  isFiltered?: boolean;
  isRangeCoded: boolean;
}

export interface OutlinedBlock {
  info: BlockInfo;
  dictionary: Uint8Array | undefined;
  record(recorder: BlockRecorder): void;
  summarise(): Summary;
  explain: BlockOutline['explain'];
}

/** Records the pass over the whole file: frames, the fields outside blocks, and where the blocks are. */
export class Outline implements Trace {
  readonly parts = new PartStore();
  readonly frames: FrameInfo[] = [];
  readonly blocks: OutlinedBlock[] = [];
  /** From a part to its place in `blocks` or `frames`. A block is a leaf here, and may be a frame too. */
  readonly blockOfPart = new Map<number, number>();
  readonly frameOfPart = new Map<number, number>();
  bitOrder: 'lsb' | 'msb' = 'lsb';
  outputBytes = 0;

  private readonly fileBits: number;
  private readonly openParts: number[] = [];
  private frameIndex = -1;
  private blocksInFrame = 0;
  private historyStart = 0;
  private dictionary: Uint8Array | undefined;
  private pendingBlock: BlockOutline | undefined;

  constructor(fileBits: number) {
    this.fileBits = fileBits;
  }

  setBitOrder(order: 'lsb' | 'msb'): void {
    this.bitOrder = order;
  }

  startHistory(dictionary?: Uint8Array): void {
    this.historyStart = this.outputBytes;
    this.dictionary = dictionary;
  }

  open(type: PartType, details?: PartDetails): void {
    this.openParts.push(this.parts.length);
    if (type.isFrame) this.startFrame(type);
    this.parts.open(type, details);
  }

  annotate(details: PartDetails): void {
    this.parts.annotate(details);
  }

  close(details?: PartDetails): void {
    this.parts.close(details);
    this.endFrame(this.openParts.pop() ?? -1);
  }

  field(type: FieldType, startBit: number, endBit: number, value?: string | number): void {
    this.parts.field(type, startBit, endBit, value);
  }

  openBlock(block: BlockOutline): void {
    this.pendingBlock = block;
  }

  closeBlock(outputBytes: number, endBit?: number, isDamaged = false): void {
    this.settleBlock(outputBytes, endBit, isDamaged);
  }

  tokens(run: Omit<BlockOutline, 'endBit'>): void {
    const stretches = findStretches(run.describe, run.startBit);
    stretches.forEach((stretch, index) => {
      const label =
        stretches.length === 1
          ? run.type.label
          : `${run.type.label}, stretch ${index + 1} of ${stretches.length}`;
      this.addBlock(
        run,
        { ...stretch, label },
        {
          record: (recorder) => replayStretch(run.describe, index, recorder),
          summarise: () => stretch.summary,
        },
      );
    });
  }

  /** Ends whatever a fault left open. */
  finish(): void {
    if (this.pendingBlock) this.settleBlock(0, undefined, true);
    while (this.openParts.length > 0) this.close();
  }

  private settleBlock(outputBytes: number, foundEndBit: number | undefined, isDamaged: boolean): void {
    const block = this.pendingBlock;
    if (!block) throw new Error('A trace closed a block that was not open');
    this.pendingBlock = undefined;
    const survey = (): Summariser => {
      const summariser = new Summariser();
      describeUpToFault(block.describe, summariser);
      return summariser;
    };
    const { startBit, type } = block;
    const endBit = Math.min(
      foundEndBit ?? block.endBit ?? Math.max(survey().endBit, startBit),
      this.fileBits,
    );
    const label = `${type.label} ${type.isFrame ? this.frames.length : this.blocksInFrame++}`;
    this.addBlock(
      block,
      { label, startBit, endBit, outputBytes, isDamaged },
      {
        record: block.describe,
        summarise: () => survey().finish(endBit - startBit, outputBytes),
      },
    );
  }

  private addBlock(
    { type, style, variant, explain, isFiltered }: BlockOutline,
    found: Pick<BlockInfo, 'label' | 'startBit' | 'endBit' | 'isDamaged'> & { outputBytes: number },
    access: Pick<OutlinedBlock, 'record' | 'summarise'>,
  ): void {
    const { label, startBit, endBit, isDamaged } = found;
    const part = this.parts.length;
    if (type.isFrame) this.startFrame(type);
    this.parts.field(type, startBit, endBit);
    const outputStart = this.outputBytes;
    const outputEnd = (this.outputBytes += found.outputBytes);
    const { frameIndex, historyStart, dictionary } = this;
    const info = {
      label,
      style,
      variant,
      startBit,
      endBit,
      outputStart,
      outputEnd,
      frameIndex,
      historyStart,
      isDamaged,
      isFiltered,
      isRangeCoded: explain !== undefined,
    };
    this.blockOfPart.set(part, this.blocks.length);
    this.blocks.push({ info, dictionary, explain, ...access });
    this.endFrame(part);
  }

  private startFrame(type: PartType): void {
    const { outputBytes } = this;
    this.frameIndex = this.frames.length;
    this.blocksInFrame = 0;
    this.frameOfPart.set(this.parts.length, this.frameIndex);
    // Until it ends, a frame is taken to run from the end of the one before to the end of the file.
    const startBit = this.frames.at(-1)?.endBit ?? 0;
    const label = `${type.label} ${this.frameIndex}`;
    this.frames.push({
      label,
      startBit,
      endBit: this.fileBits,
      outputStart: outputBytes,
      outputEnd: outputBytes,
    });
  }

  private endFrame(part: number): void {
    const index = this.frameOfPart.get(part);
    if (index === undefined) return;
    const frame = this.frames[index];
    const hasBits = this.parts.endBits.get(part) > this.parts.startBits.get(part);
    if (hasBits) frame.startBit = this.parts.startBits.get(part);
    frame.endBit = hasBits ? this.parts.endBits.get(part) : frame.startBit;
    frame.outputEnd = this.outputBytes;
    this.frameIndex = -1;
  }
}
