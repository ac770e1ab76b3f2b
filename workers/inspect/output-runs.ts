import type { Inspector } from '../../codecs/structure/inspector.ts';
import type { OutputRun, Range } from './views.ts';

/** The literals and matches that overlap a range of the output, and each byte's cost in bits (NaN if unknown). */
export function describeOutput(
  inspector: Inspector,
  range: Range,
): { runs: OutputRun[]; costs: Float32Array; isAveraged: boolean } {
  let isAveraged = false;
  const runs: OutputRun[] = [];
  const costs = new Float32Array(range.end - range.start).fill(NaN);
  for (let start = range.start; start < range.end;) {
    const block = inspector.blockAtOutput(start);
    if (block < 0) break;
    const detail = inspector.detail(block);
    const end = Math.min(range.end, detail.info.outputEnd);
    isAveraged ||= detail.isCostAveraged;
    costs.set(detail.costsOfOutput({ start, end }), start - range.start);
    for (let index = detail.sequenceAtOutput(start); index <= detail.sequenceAtOutput(end - 1); index++) {
      const { outputStart, literalLength, matchLength, word } = detail.sequenceDetail(index);
      const matchStart = outputStart + literalLength;
      if (literalLength > 0) runs.push({ start: outputStart, end: matchStart, isMatch: false });
      if (matchLength > 0)
        runs.push({ start: matchStart, end: matchStart + matchLength, isMatch: true, isWord: !!word });
    }
    start = end;
  }
  return { runs, costs, isAveraged };
}
