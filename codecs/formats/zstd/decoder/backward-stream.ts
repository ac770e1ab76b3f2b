import type { BitReader } from '../../../bits/bit-reader.ts';
import { floorLog2 } from '../../../core/bytes.ts';
import { CodecError } from '../../../core/errors.ts';
import type { FieldTrace } from '../../../structure/trace.ts';
import { STREAM_MARKER } from '../parts/sequences.ts';

/** Where a backward bitstream's data begins: at the highest set bit of its last byte. RFC 8878 §4.1 */
export function findStartMarker(stream: BitReader, name: string, trace?: FieldTrace): number {
  const lastByte = stream.bytes.at(-1);
  if (lastByte === undefined) {
    throw new CodecError('corrupt', `${name} has no bytes, but needs at least one`, stream.startBit - 1);
  }
  const markerBit = stream.endBit - 8 + Math.max(floorLog2(lastByte), 0);
  trace?.field(STREAM_MARKER, markerBit, stream.endBit);
  if (lastByte === 0) {
    throw new CodecError(
      'corrupt',
      `${name} ends in a zero byte, where a 1 bit must mark its start`,
      markerBit,
    );
  }
  return markerBit;
}

/** A backward stream must be used up exactly. `stopBit` is where reading it stopped. */
export function checkUsedUp(stream: BitReader, stopBit: number, name: string): void {
  if (stopBit === stream.startBit) return;
  const problem =
    stopBit < stream.startBit
      ? 'runs out of bits before its last symbol'
      : `has ${stopBit - stream.startBit} bits left after its last symbol, where none may be`;
  throw new CodecError('corrupt', `${name} ${problem}, so it or its table is damaged`, stream.startBit);
}
