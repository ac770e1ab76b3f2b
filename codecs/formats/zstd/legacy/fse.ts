import { floorLog2 } from '../../../core/bytes.ts';
import type { FseState, FseTable } from '../../../structure/tables.ts';
import type { Distribution } from '../decoder/entropy-state.ts';
import { provenance } from '../decoder/table-views.ts';

/** Legacy tables have more states and symbols than the kernel has room for, so they are built here. */
export interface DecodingTable extends Distribution {
  readonly states: FseState[];
}

/** RFC 8878 §4.1.1. The counts add up to the number of states. */
export function buildTable(distribution: Distribution): DecodingTable {
  const { accuracyLog, counts } = distribution;
  const stateCount = 1 << accuracyLog;
  const symbols = new Array<number>(stateCount).fill(0);
  let ordinaryStates = stateCount;
  counts.forEach((count, symbol) => {
    if (count < 0) symbols[--ordinaryStates] = symbol;
  });
  const step = (stateCount >> 1) + (stateCount >> 3) + 3;
  let state = 0;
  counts.forEach((count, symbol) => {
    for (let placed = 0; placed < count; placed++) {
      symbols[state] = symbol;
      do state = (state + step) % stateCount;
      while (state >= ordinaryStates);
    }
  });
  // A symbol with n states numbers them from n to 2n - 1; each reads the bits that scale its number to the table.
  const ranks = counts.map(Math.abs);
  const states = symbols.map((symbol) => {
    const rank = ranks[symbol]++;
    const bitCount = accuracyLog - floorLog2(rank);
    return { symbol, bitCount, baseline: (rank << bitCount) - stateCount };
  });
  return { ...distribution, states };
}

/** Each state is its own symbol, and is read outright. */
export function flatTable(accuracyLog: number): DecodingTable {
  const counts = new Array<number>(1 << accuracyLog).fill(1);
  const states = counts.map((_, symbol) => ({ symbol, bitCount: accuracyLog, baseline: 0 }));
  return { accuracyLog, counts, origin: 'predefined', states };
}

export function describeTable(
  { accuracyLog, counts, origin, states }: DecodingTable,
  mode: string,
): Omit<FseTable, 'title' | 'drivesSequences'> {
  return {
    type: 'fse',
    accuracyLog,
    normalisedCounts: counts,
    states,
    visits: [],
    ...provenance(mode, origin),
  };
}
