/**
 * Cuts a long run of tokens into stretches that stand in for blocks. A stretch is looked into by decoding the run again
 * from its start and keeping only that stretch, so a format needs no checkpoints, and memory does not grow with the run.
 */
import { CodecError } from '../core/errors.ts';
import type { BlockRecorder } from './block-recorder.ts';
import { Summariser, type Summary } from './summary.ts';
import { handleOfTable } from './table-entries.ts';
import type { Table } from './tables.ts';
import type { BlockOutline, BlockTrace, DictionaryWord, FieldType, PartDetails, PartType } from './trace.ts';

const FIELDS_PER_STRETCH = 400_000;

type Describe = BlockOutline['describe'];

/** Passes a report on to `target`, and lets a subclass change that between stretches. */
abstract class Cutter implements BlockTrace {
  protected target: BlockTrace | undefined;
  private depth = 0;
  private fieldCount = 0;
  private tableCount = 0;

  protected abstract startNextStretch(): void;
  protected abstract addTable(table: Table, handle: number): void;

  open(type: PartType, details?: PartDetails): void {
    this.cutIfDue();
    this.depth++;
    this.target?.open(type, details);
  }

  close(details?: PartDetails): void {
    this.depth--;
    this.target?.close(details);
  }

  annotate(details: PartDetails): void {
    this.target?.annotate(details);
  }

  field(type: FieldType, startBit: number, endBit: number, value?: string | number, entry?: number): void {
    this.fieldCount++;
    this.target?.field(type, startBit, endBit, value, entry);
  }

  literals(
    type: FieldType,
    startBit: number,
    endBit: number,
    byteCount: number,
    value?: number,
    entry?: number,
  ): void {
    this.fieldCount++;
    this.target?.literals(type, startBit, endBit, byteCount, value, entry);
  }

  openSequence(type?: PartType): void {
    this.cutIfDue();
    this.target?.openSequence(type);
  }

  closeSequence(matchLength: number, offset: number, repeatCode?: number, literalLength?: number): void {
    this.target?.closeSequence(matchLength, offset, repeatCode, literalLength);
  }

  word(word: DictionaryWord): void {
    this.target?.word(word);
  }

  table(table: Table): number {
    const handle = handleOfTable(this.tableCount++);
    this.addTable(table, handle);
    return handle;
  }

  private cutIfDue(): void {
    if (this.fieldCount < FIELDS_PER_STRETCH || this.depth > 0) return;
    this.fieldCount = 0;
    this.startNextStretch();
  }
}

export interface Stretch {
  startBit: number;
  endBit: number;
  outputBytes: number;
  summary: Summary;
  isDamaged: boolean;
}

class Surveyor extends Cutter {
  readonly stretches: Stretch[] = [];
  protected override target = new Summariser();
  private startBit: number;

  constructor(startBit: number) {
    super();
    this.startBit = startBit;
  }

  startNextStretch(isDamaged = false): void {
    const { startBit, target } = this;
    const endBit = Math.max(target.endBit, startBit);
    const outputBytes = target.storedLiterals + target.matchedBytes;
    const summary = target.finish(endBit - startBit, outputBytes);
    this.stretches.push({ startBit, endBit, outputBytes, summary, isDamaged });
    this.startBit = endBit;
    this.target = new Summariser();
  }

  protected addTable(): void {}
}

export function findStretches(describe: Describe, startBit: number): Stretch[] {
  const surveyor = new Surveyor(startBit);
  surveyor.startNextStretch(describeUpToFault(describe, surveyor) !== undefined);
  return surveyor.stretches;
}

/** Thrown to stop decoding once the wanted stretch is over. */
const STRETCH_IS_OVER = new Error('The stretch is over');

class Replayer extends Cutter {
  private stretchesToSkip: number;
  private readonly recorder: BlockRecorder;
  /** The latest table of each title from before the stretch. */
  private readonly earlierTables = new Map<string, [Table, number]>();

  constructor(stretchIndex: number, recorder: BlockRecorder) {
    super();
    this.stretchesToSkip = stretchIndex;
    this.recorder = recorder;
    if (stretchIndex === 0) this.target = recorder;
  }

  protected startNextStretch(): void {
    if (this.target) throw STRETCH_IS_OVER;
    if (--this.stretchesToSkip > 0) return;
    this.target = this.recorder;
    for (const [table, handle] of this.earlierTables.values()) this.recorder.table(table, handle);
  }

  protected addTable(table: Table, handle: number): void {
    if (this.target) this.recorder.table(table, handle);
    else this.earlierTables.set(table.title, [table, handle]);
  }
}

export function replayStretch(describe: Describe, stretchIndex: number, recorder: BlockRecorder): void {
  try {
    describe(new Replayer(stretchIndex, recorder));
  } catch (error) {
    if (error !== STRETCH_IS_OVER) throw error;
  }
}

/** Runs a description to its end or to a fault of the data, which it returns. */
export function describeUpToFault<Target>(
  describe: (target: Target) => void,
  target: Target,
): CodecError | undefined {
  try {
    describe(target);
    return undefined;
  } catch (error) {
    if (error instanceof CodecError) return error;
    throw error;
  }
}
