/** Goes over the packets of a block again, with the decoder's own loop. */
import { restoreCheckpoint, type Checkpoint } from './checkpoints.ts';
import * as at from './kernels/layout.ts';
import { Workspace } from './workspace.ts';

/** All that it takes to decode some packets again without the earlier output. */
export interface Stretch {
  checkpoint: Checkpoint;
  /** The file from `offset` on. */
  packed: Uint8Array;
  offset: number;
  startBit: number;
  /** For each matched literal: the byte before it, and the byte that it is compared with. */
  contexts: Uint8Array;
  packetCount: number;
  /** The last packet made no output, since it is at fault. */
  endsInFault: boolean;
}

const END_MARKER_DISTANCE = 2 ** 32;

/** A moving view of one packet. Decisions are named by their address in the kernel's record. */
export class Packet {
  readonly workspace: Workspace;
  /** The index of the packet's first word. */
  record = 0;
  firstDecision = 0;
  startBit = 0;
  endBit = 0;
  isFaulty = false;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  word(index: number): number {
    return this.workspace.words[this.record + index];
  }

  get distance(): number {
    return this.word(at.PACKET_DISTANCE) + 1;
  }

  get isEndMarker(): boolean {
    return this.word(at.PACKET_KIND) === at.MATCH && this.distance === END_MARKER_DISTANCE;
  }

  /** The place in the file just before a decision. */
  placeBefore(decision: number): number {
    const { words } = this.workspace;
    return this.workspace.placeOf(words[decision / 4 - 2], words[decision / 4 - 1]);
  }
}

/** `visit` may return true to stop. Returns the end of the last packet visited. */
export function replay(stretch: Stretch, visit: (packet: Packet) => boolean | void): number {
  const workspace = new Workspace();
  try {
    restoreCheckpoint(stretch.checkpoint, workspace.words.subarray(at.RANGE / 4));
    workspace.kernel.bytes.set(stretch.packed, at.INPUT);
    workspace.kernel.bytes.set(stretch.contexts, at.CONTEXTS);
    workspace.startInput(stretch.offset);
    workspace.set(at.CONTEXT_CURSOR, at.CONTEXTS);
    const packet = new Packet(workspace);
    packet.endBit = stretch.startBit;
    for (let left = stretch.packetCount; left > 0;) {
      const batchCount = Math.min(left, at.MOST_RECORDED_PACKETS);
      workspace.set(at.PACKET_COUNT, 0);
      workspace.exports.record(batchCount);
      packet.firstDecision = at.DECISIONS;
      for (let index = 0; index < batchCount; index++) {
        packet.record = (at.PACKETS + index * at.PACKET_BYTES) / 4;
        packet.startBit = packet.endBit;
        packet.endBit = packet.placeBefore(packet.word(at.PACKET_END));
        packet.isFaulty = --left === 0 && stretch.endsInFault;
        if (visit(packet)) return packet.endBit;
        packet.firstDecision = packet.word(at.PACKET_END);
      }
    }
    return packet.endBit;
  } finally {
    workspace.release();
  }
}
