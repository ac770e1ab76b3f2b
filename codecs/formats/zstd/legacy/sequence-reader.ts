import { CodecError } from '../../../core/errors.ts';
import type { FieldType } from '../../../structure/trace.ts';
import { SEQUENCE_STREAM } from '../decoder/sequence-walk.ts';
import { ALPHABETS } from '../parts/sequences.ts';
import { SEQUENCE_ALPHABETS } from '../sequence-codes.ts';
import {
  alphabetsOf,
  LITERAL_LENGTH,
  LITERAL_LENGTH_ESCAPE,
  MATCH_LENGTH,
  MATCH_LENGTH_ESCAPE,
  MIN_MATCH_BYTES,
  OFFSET,
} from './alphabets.ts';
import { BackwardReader } from './backward-reader.ts';
import type { BlockJob } from './block-job.ts';
import type { Dumps } from './dumps.ts';
import { describeTable } from './fse.ts';
import * as parts from './parts.ts';
import type { SequencesHeader } from './sequences-header.ts';

/** Takes one sequence after another from a block's bitstream, and holds the latest. */
export class SequenceReader {
  literalLength = 0;
  matchLength = 0;
  offset = 0;
  /** Which repeat offset was used, from 1, or 0 for none. */
  repeatCode = 0;
  readonly repeatOffsets: number[];
  readonly stream: BackwardReader;
  private readonly job: BlockJob;
  private readonly header: SequencesHeader;
  private readonly states: number[];
  /** For the inspector, by alphabet. */
  private readonly handles = [0, 0, 0];
  private readonly visits: number[][] = [[], [], []];

  constructor(job: BlockJob, header: SequencesHeader) {
    const { version, bits, inherited, trace } = job;
    this.job = job;
    this.header = header;
    this.repeatOffsets = [...inherited.repeatOffsets];
    if (trace) {
      this.handles = header.tables.map((table, index) =>
        trace.table({
          ...describeTable(table, header.modes[index]),
          title: `${ALPHABETS[index].title}s`,
          drivesSequences: true,
          symbolName: alphabetsOf(version)[index].symbolName,
          visits: this.visits[index],
        }),
      );
    }
    this.stream = new BackwardReader(bits.rest('the sequence bitstream'), SEQUENCE_STREAM, trace);
    this.states = header.tables.map(({ accuracyLog }, alphabet) =>
      this.readState(alphabet, ALPHABETS[alphabet].firstState, 0, accuracyLog),
    );
  }

  next(isLast: boolean): void {
    const { version, trace } = this.job;
    if (trace) this.states.forEach((state, alphabet) => this.visits[alphabet].push(state));
    const code = this.codeOf(OFFSET);
    if (code > version.largestOffsetCode) {
      const reason = `An offset code is ${code}, but the last that ${version.name} has is ${version.largestOffsetCode}`;
      throw new CodecError('corrupt', reason, this.stream.bitOffset);
    }
    if (this.header.dumps) this.readWithDumps(this.header.dumps, isLast);
    else this.readWithRfcCodes(isLast);
  }

  /** v0.1 to v0.5. */
  private readWithDumps(dumps: Dumps, isLast: boolean): void {
    const { readsOffsetFirst, repeatOverwritesSecond } = this.job.version;
    const literalCode = this.codeOf(LITERAL_LENGTH);
    const matchCode = this.codeOf(MATCH_LENGTH);
    const offsetCode = this.codeOf(OFFSET);
    const offsetState = this.states[OFFSET];
    this.literalLength =
      literalCode === LITERAL_LENGTH_ESCAPE
        ? dumps.readLength(parts.LONG_LITERAL_LENGTH, literalCode, 0)
        : literalCode;
    this.matchLength =
      matchCode === MATCH_LENGTH_ESCAPE
        ? dumps.readLength(parts.LONG_MATCH_LENGTH, matchCode, MIN_MATCH_BYTES)
        : matchCode + MIN_MATCH_BYTES;

    if (!readsOffsetFirst) {
      this.update(LITERAL_LENGTH);
      this.update(OFFSET);
    }
    const bitCount = Math.max(offsetCode - 1, 0);
    const extra = this.readExtraBits(parts.OFFSET_BITS, bitCount, this.handles[OFFSET] + offsetState);
    if (!readsOffsetFirst) {
      this.update(MATCH_LENGTH);
    } else if (!isLast) {
      this.update(OFFSET);
      this.update(LITERAL_LENGTH);
      this.update(MATCH_LENGTH);
    }

    this.chooseOffset(offsetCode > 0 ? 0 : this.literalLength > 0 ? 1 : 2, (1 << bitCount) + extra);
    if (this.repeatCode === 1 && repeatOverwritesSecond) this.repeatOffsets[1] = this.offset;
  }

  /** v0.6 and v0.7: RFC 8878 §3.1.1.3.2.1.2, except that with no literals the values 1 and 2 just trade places. */
  private readWithRfcCodes(isLast: boolean): void {
    const value = this.readValue(OFFSET);
    this.matchLength = this.readValue(MATCH_LENGTH);
    this.literalLength = this.readValue(LITERAL_LENGTH);
    if (!isLast) {
      this.update(LITERAL_LENGTH);
      this.update(MATCH_LENGTH);
      this.update(OFFSET);
    }
    this.chooseOffset(value > 3 ? 0 : value < 3 && this.literalLength === 0 ? 3 - value : value, value - 3);
  }

  /** The offset that is used moves to the front of the repeat offsets. */
  private chooseOffset(repeatCode: number, newOffset: number): void {
    const { repeatOffsets } = this;
    this.repeatCode = repeatCode;
    this.offset = repeatCode > 0 ? repeatOffsets[repeatCode - 1] : newOffset;
    for (let index = (repeatCode || repeatOffsets.length) - 1; index > 0; index--) {
      repeatOffsets[index] = repeatOffsets[index - 1];
    }
    repeatOffsets[0] = this.offset;
  }

  private codeOf(alphabet: number): number {
    return this.header.tables[alphabet].states[this.states[alphabet]].symbol;
  }

  private readValue(alphabet: number): number {
    const { baselines, extraBits } = SEQUENCE_ALPHABETS[alphabet];
    const code = this.codeOf(alphabet);
    const entry = this.handles[alphabet] + this.states[alphabet];
    return baselines[code] + this.readExtraBits(ALPHABETS[alphabet].extraBits, extraBits[code], entry);
  }

  private readExtraBits(type: FieldType, bitCount: number, entry: number): number {
    const { stream } = this;
    const extra = stream.read(bitCount);
    this.job.trace?.field(type, stream.bitOffset, stream.bitOffset + bitCount, extra, entry);
    return extra;
  }

  private update(alphabet: number): void {
    const { baseline, bitCount } = this.header.tables[alphabet].states[this.states[alphabet]];
    this.states[alphabet] = this.readState(alphabet, ALPHABETS[alphabet].nextState, baseline, bitCount);
  }

  private readState(alphabet: number, type: FieldType, baseline: number, bitCount: number): number {
    const { stream } = this;
    const state = baseline + stream.read(bitCount);
    const entry = this.handles[alphabet] + state;
    this.job.trace?.field(type, stream.bitOffset, stream.bitOffset + bitCount, state, entry);
    return state;
  }
}
