/** Outlines runs of packets for Inspect as they are decoded, keeping what it takes to go over each block again. */
import type { CodecError } from '../../core/errors.ts';
import type { Input } from '../../core/input.ts';
import type { BlockTrace, PartType, Trace } from '../../structure/trace.ts';
import { describePackets } from './block-trace.ts';
import { CheckpointMaker } from './checkpoints.ts';
import { explainPacket } from './decisions.ts';
import * as at from './kernels/layout.ts';
import * as parts from './parts.ts';
import type { Stretch } from './replay.ts';
import type { Window } from './window.ts';
import type { Workspace } from './workspace.ts';

/** How a run appears as a block, with the header that comes before its packets. */
export interface RunOutline {
  type: PartType;
  startBit: number;
  isFiltered?: boolean;
  describeHeader?(trace: BlockTrace): void;
}

/** Filled in as the block is decoded. */
interface Found {
  outputStart: number;
  firstByte?: { bit: number; value: number };
  stretch?: Stretch;
  /** Where the range coder's last bytes end. */
  endBit?: number;
  fault?: CodecError;
}

export class Survey {
  private readonly trace: Trace;
  private readonly input: Input;
  private readonly workspace: Workspace;
  private readonly window: Window;
  private readonly checkpoints = new CheckpointMaker();
  private found: Found = { outputStart: 0 };

  constructor(trace: Trace, input: Input, workspace: Workspace, window: Window) {
    this.trace = trace;
    this.input = input;
    this.workspace = workspace;
    this.window = window;
  }

  open(outline: RunOutline = { type: parts.STRETCH, startBit: this.input.bitOffset }): void {
    const { describeHeader, ...block } = outline;
    this.found = { outputStart: this.window.outputBytes };
    this.trace.openBlock({
      ...block,
      style: 'compressed',
      variant: 'LZMA',
      ...accessTo(this.found, describeHeader),
    });
  }

  noteFirstByte(bit: number, value: number): void {
    this.found.firstByte = { bit, value };
  }

  takeCheckpoint(): void {
    const { workspace, input } = this;
    workspace.set(at.PREVIOUS_BYTE, workspace.kernel.bytes[workspace.get(at.OUTPUT) - 1]);
    workspace.set(at.PACKET_COUNT, 0);
    workspace.set(at.CONTEXT_CURSOR, at.CONTEXTS);
    this.found.stretch = {
      checkpoint: this.checkpoints.take(workspace.checkpointWords),
      offset: input.offset,
      packed: input.peek(at.INPUT_CAPACITY),
      startBit: workspace.placeOf(),
      contexts: new Uint8Array(0),
      packetCount: 0,
      endsInFault: false,
    };
  }

  /** A packet that the input ends in is not known, so it is left out. */
  noteFaultyPacket(isWhole: boolean): void {
    const { workspace, found } = this;
    if (!isWhole) workspace.set(at.PACKET_COUNT, workspace.get(at.PACKET_COUNT) - 1);
    else if (found.stretch) found.stretch.endsInFault = true;
  }

  noteEnd(): void {
    this.found.endBit = this.input.bitOffset;
  }

  /** Starts another block, unless this one is empty. */
  cut(): void {
    if (this.workspace.get(at.PACKET_COUNT) === 0) return;
    const startBit = this.workspace.placeOf();
    this.close(undefined, startBit);
    this.open({ type: parts.STRETCH, startBit });
    this.takeCheckpoint();
  }

  close(fault?: CodecError, endBit = this.found.endBit): void {
    const { found, workspace } = this;
    found.fault = fault;
    if (found.stretch) {
      found.stretch.packetCount = workspace.get(at.PACKET_COUNT);
      found.stretch.contexts = workspace.kernel.bytes.slice(at.CONTEXTS, workspace.get(at.CONTEXT_CURSOR));
    }
    this.trace.closeBlock(this.window.outputBytes - found.outputStart, endBit, fault !== undefined);
  }
}

/** Apart from the class, so that the outline keeps no decoder's window alive. */
function accessTo(found: Found, describeHeader: RunOutline['describeHeader']) {
  return {
    describe(trace: BlockTrace): void {
      const { firstByte, stretch, endBit, fault } = found;
      describeHeader?.(trace);
      if (firstByte) trace.field(parts.FIRST_BYTE, firstByte.bit, firstByte.bit + 8, firstByte.value);
      const lastBit = stretch && describePackets(stretch, trace);
      if (lastBit !== undefined && endBit !== undefined) trace.field(parts.LAST_BYTES, lastBit, endBit);
      if (fault) throw fault;
    },
    explain: (bit: number) => found.stretch && explainPacket(found.stretch, bit),
  };
}
