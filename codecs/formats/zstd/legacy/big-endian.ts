import { readBigEndian } from '../../../core/bytes.ts';
import type { FieldTrace, FieldType } from '../../../structure/trace.ts';

/** A header that is one big-endian number, whose fields are taken from its highest bit down. */
export class BigEndianHeader {
  private readonly number: number;
  private readonly endBit: number;
  private readonly trace: FieldTrace | undefined;
  private bitsLeft: number;

  constructor(bytes: Uint8Array, startBit: number, trace?: FieldTrace) {
    this.number = readBigEndian(bytes, 0, bytes.length);
    this.bitsLeft = bytes.length * 8;
    this.endBit = startBit + this.bitsLeft;
    this.trace = trace;
  }

  /** A place in the file that lies in the next field. */
  get bitOffset(): number {
    return this.fileBit(this.bitsLeft - 1);
  }

  read(type: FieldType, bitCount: number, show: (value: number) => string = String): number {
    const lowest = (this.bitsLeft -= bitCount);
    const value = Math.floor(this.number / 2 ** lowest) % 2 ** bitCount;
    if (this.trace) this.report(type, lowest, lowest + bitCount, show(value));
    return value;
  }

  /** The inspector counts a byte's bits from the lowest, so a field's partial bytes lie apart from its whole ones. */
  private report(type: FieldType, lowest: number, end: number, value: string): void {
    const firstCut = Math.min(Math.ceil(lowest / 8) * 8, end);
    const secondCut = Math.max(Math.floor(end / 8) * 8, firstCut);
    for (const [from, to] of [
      [secondCut, end],
      [firstCut, secondCut],
      [lowest, firstCut],
    ]) {
      if (from === to) continue;
      const start = this.fileBit(to - from > 8 ? to - 8 : from);
      const bits = to - from === 1 ? `bit ${from - lowest}` : `bits ${from - lowest}–${to - lowest - 1}`;
      this.trace?.field(
        type,
        start,
        start + to - from,
        to - from === end - lowest ? value : `${bits} of ${value}`,
      );
    }
  }

  private fileBit(bit: number): number {
    return this.endBit - 8 - (bit & ~7) + (bit & 7);
  }
}
