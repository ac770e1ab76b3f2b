import type { BitReader } from '../../../bits/bit-reader.ts';
import { CodecError, count } from '../../../core/errors.ts';
import type { FieldType } from '../../../structure/trace.ts';
import type { BlockJob } from './block-job.ts';
import * as parts from './parts.ts';

const WHAT = 'A long length';
const WHOLE_VALUE_FOLLOWS = 255;

/** Up to v0.5, lengths have no extra bits. Those too large for a code lie in the dumps, a run of whole bytes. */
export class Dumps {
  private readonly job: BlockJob;
  private readonly bits: BitReader;
  /** Kept for the inspector, since they lie outside the sequences that read them. */
  private readonly entries: [type: FieldType, startBit: number, endBit: number, length: number][] = [];

  constructor(job: BlockJob, bits: BitReader) {
    this.job = job;
    this.bits = bits;
  }

  /** The next length, for the code `escape`. `least` is what code 0 stands for. */
  readLength(type: FieldType, escape: number, least: number): number {
    const { bits, job } = this;
    const startBit = bits.bitOffset;
    const first = bits.read(8, WHAT);
    const length = least + (first === WHOLE_VALUE_FOLLOWS ? this.readWholeValue() : escape + first);
    if (job.trace) this.entries.push([type, startBit, bits.bitOffset, length]);
    return length;
  }

  finish(): void {
    const { bits, entries } = this;
    const { trace } = this.job;
    if (trace && entries.length > 0) {
      trace.open(parts.DUMPS);
      for (const entry of entries) trace.field(...entry);
      trace.close({ value: count(entries.length, 'length') });
    }
    if (bits.bitsLeft === 0) return;
    const reason = `The dumps have ${count(bits.bitsLeft / 8, 'byte')} left after the last sequence, where none may be`;
    throw new CodecError('corrupt', reason, bits.bitOffset);
  }

  private readWholeValue(): number {
    const { bits } = this;
    if (this.job.version.dumps === 'three-bytes') return bits.read(24, WHAT);
    return bits.read(bits.read(1, WHAT) === 1 ? 23 : 15, WHAT);
  }
}
