/** Reports a block's packets to the inspector. Each spans as much of the file as it costs. */
import type { BlockTrace } from '../../structure/trace.ts';
import * as at from './kernels/layout.ts';
import * as parts from './parts.ts';
import { replay, type Packet, type Stretch } from './replay.ts';

/** Returns the end of the last packet. */
export function describePackets(stretch: Stretch, trace: BlockTrace): number {
  let literalCount = 0;
  return replay(stretch, (packet) => {
    const { startBit, endBit, isFaulty } = packet;
    const kind = packet.word(at.PACKET_KIND);
    const value = packet.word(at.PACKET_VALUE);
    if (kind <= at.MATCHED_LITERAL) {
      const type = kind === at.LITERAL ? parts.LITERAL : parts.MATCHED_LITERAL;
      trace.literals(type, startBit, endBit, isFaulty ? 0 : 1, value);
      literalCount++;
    } else if (packet.isEndMarker) {
      trace.field(parts.END_MARKER, startBit, endBit);
    } else {
      const type = parts.COPIES[kind - at.MATCH];
      if (isFaulty) trace.open(type);
      else trace.openSequence(type);
      describeCopy(packet, kind, trace);
      const repeatCode = kind === at.MATCH ? 0 : Math.max(kind - at.REPEAT, 0) + 1;
      if (isFaulty) trace.close({ value: `copy ${value} from ${packet.distance} back` });
      else trace.closeSequence(value, packet.distance, repeatCode, literalCount);
      literalCount = 0;
    }
  });
}

function describeCopy(packet: Packet, kind: number, trace: BlockTrace): void {
  const { startBit, endBit, distance } = packet;
  const length = packet.word(at.PACKET_VALUE);
  const kindEndBit = packet.placeBefore(packet.firstDecision + 2 * at.DECISION_BYTES);
  const middleBit = packet.placeBefore(packet.word(at.PACKET_MIDDLE));
  trace.field(parts.PACKET_KIND, startBit, kindEndBit, kind === at.MATCH ? 0 : 1);
  if (kind === at.MATCH) {
    trace.field(parts.LENGTH, kindEndBit, middleBit, length);
    trace.field(parts.DISTANCE, middleBit, endBit, distance);
  } else {
    trace.field(parts.REPEAT_CHOICE, kindEndBit, middleBit, distance);
    if (kind !== at.SHORT_REPEAT) trace.field(parts.LENGTH, middleBit, endBit, length);
  }
}
