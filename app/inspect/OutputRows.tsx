import { useId, type ReactNode } from 'react';
import { glyphOf, upperHex } from '../../codecs/core/byte-text.ts';
import type { SelectedSequence } from '../../workers/inspect/views.ts';

import { formatCount } from '../ui/numbers.ts';
import type { RowWindow } from '../ui/VirtualList.tsx';
import { useAnswer, useBytes } from './answers.ts';
import {
  arcBetween,
  CELL_PX,
  heatColour,
  OUTPUT_ROW_PX,
  rangesOfMatch,
  type Colouring,
  type OutputLayout,
  type Point,
} from './output-layout.ts';
import { questions, select, useInspect, type OpenFile } from './store.ts';
import { contains, counted } from './wording.ts';

const SPARE_ROWS = 6;
/** The bytes shown before a match's source. */
const LEAD_BYTES = 4;

interface OutputProps {
  file: OpenFile;
  output: Blob;
  layout: OutputLayout;
}

/** The selected sequence, unless it has no match or a single literal of it was picked. */
function useSelectedMatch(): SelectedSequence | undefined {
  return useInspect(({ selection }) => {
    const { sequence, output } = selection ?? {};
    return sequence?.matchLength && output && output.end > rangesOfMatch(sequence).target.start
      ? sequence
      : undefined;
  });
}

function cellText(byte: number, { notation }: OutputLayout): string {
  return notation === 'hex' ? upperHex(byte) : glyphOf(byte);
}

export function OutputRows({
  file,
  output,
  rows,
  layout,
  colouring,
}: OutputProps & { rows: RowWindow; colouring: Colouring }): ReactNode {
  const { bytesPerRow, gutterPx, notation } = layout;
  const selection = useInspect((state) => state.selection);
  // A little output is underlined. Underlining all that a frame or block made would say nothing, so the rest fades.
  const isSmall = !!selection?.sequence || !selection?.hasChildren;
  const [marked, spanned] = isSmall ? [selection?.output, undefined] : [undefined, selection?.output];
  const match = useSelectedMatch();
  const start = Math.max(0, rows.start - SPARE_ROWS) * bytesPerRow;
  const wanted = { start, end: Math.min(output.size, (rows.end + SPARE_ROWS) * bytesPerRow) };
  const bytes = useBytes(file, output, wanted);
  // Faded bytes need no colours, which saves looking into the block next door.
  const paintStart = Math.max(start, spanned?.start ?? 0);
  const paintEnd = Math.max(paintStart, Math.min(wanted.end, spanned?.end ?? Infinity));
  const paint = useAnswer(file, questions.outputRuns, { start: paintStart, end: paintEnd });
  if (!bytes || !paint) return null;
  const { costs } = paint.result;
  // Output from a decoder that cannot be listened to would all pass for literals.
  const runs = file.format.inspectionLimit ? [] : paint.result.runs;
  const source = match && !match.dictionarySource ? rangesOfMatch(match).source : undefined;
  const runOfByte = new Int32Array(costs.length).fill(-1);
  runs.forEach((run, index) =>
    runOfByte.fill(index, Math.max(0, run.start - paint.input.start), run.end - paint.input.start),
  );

  const drawCell = (position: number): ReactNode => {
    const byte = bytes.result[position - bytes.input.start];
    if (byte === undefined) return null;
    const run = runs[runOfByte[position - paint.input.start]];
    const cost = costs[position - paint.input.start];
    const origin = run && (run.isMatch ? 'match' : 'literal');
    return (
      <span
        key={position % bytesPerRow}
        data-origin={origin}
        title={`Byte ${position}${run ? `: ${origin}, ${cost.toFixed(2)} bits` : ''}`}
        data-position={position}
        data-first={(colouring === 'matches' && run?.start === position) || undefined}
        data-marked={contains(marked, position) || undefined}
        data-faded={(spanned && !contains(spanned, position)) || undefined}
        data-source={contains(source, position) || undefined}
        style={{
          background: run && colouring === 'cost' ? heatColour(cost) : undefined,
          width: CELL_PX[notation],
        }}
        onClick={() => select({ outputPosition: position })}
      >
        {cellText(byte, layout)}
      </span>
    );
  };
  return (
    <>
      {Array.from({ length: rows.end - rows.start }, (_, index) => {
        const offset = (rows.start + index) * bytesPerRow;
        return (
          <div key={index} className="output-row">
            <span className="row-offset" style={{ width: gutterPx }}>
              {formatCount(offset)}
            </span>
            {Array.from({ length: bytesPerRow }, (_, column) => drawCell(offset + column))}
          </div>
        );
      })}
      {match && <MatchArc match={match} rows={rows} layout={layout} />}
    </>
  );
}

/** From a match to its source. One that is out of sight is pointed at in the strip above. */
function MatchArc({
  match,
  rows,
  layout: { bytesPerRow, gutterPx, notation },
}: {
  match: SelectedSequence;
  rows: RowWindow;
  layout: OutputLayout;
}): ReactNode {
  const id = useId();
  const { target, source } = rangesOfMatch(match);
  const xOf = (column: number): number => gutterPx + (column + 0.5) * CELL_PX[notation];
  const pointOf = (position: number): Point => ({
    x: xOf(position % bytesPerRow),
    y: (Math.floor(position / bytesPerRow) - rows.start + 0.5) * OUTPUT_ROW_PX,
  });
  const shown = { start: rows.start * bytesPerRow, end: rows.end * bytesPerRow };
  if (!contains(shown, target.start)) return null;
  const isInSight = !match.dictionarySource && contains(shown, source.start);
  const inStrip = { x: xOf(Math.min(LEAD_BYTES, source.start)), y: rows.hiddenPx - OUTPUT_ROW_PX / 2 + 3 };
  return (
    <svg
      className="match-arc"
      role="img"
      aria-label={`An arc from byte ${target.start} back to byte ${source.start}${match.dictionarySource ? ' of the dictionary' : ''}`}
    >
      <marker id={id} viewBox="0 0 6 6" refX={5} refY={3} markerWidth={5} markerHeight={5} orient="auto">
        <path d="M0 0L6 3L0 6z" />
      </marker>
      <path
        d={arcBetween(pointOf(target.start), isInSight ? pointOf(source.start) : inStrip)}
        markerEnd={`url(#${id})`}
      />
    </svg>
  );
}

/** The bytes that the selected match copies, wherever they are. */
export function MatchSource({ file, output, layout, hint }: OutputProps & { hint: string }): ReactNode {
  const match = useSelectedMatch();
  const source = match && rangesOfMatch(match).source;
  const inDictionary = match?.dictionarySource;
  const start = Math.max(0, (source?.start ?? 0) - LEAD_BYTES);
  const end = start + layout.bytesPerRow;
  const inOutput = useBytes(file, output, source && !inDictionary ? { start, end } : undefined);
  if (!match || !source) {
    return <p className="match-source help">{hint}</p>;
  }
  const bytes =
    inDictionary?.excerpt.subarray(start - inDictionary.excerptStart, end - inDictionary.excerptStart) ??
    inOutput?.result ??
    [];
  const first = inOutput?.input.start ?? start;
  return (
    <div className="match-source" role="group" aria-label="Source of the match">
      <p className="help truncate">
        Copies {counted(match.matchLength, 'byte')} from {formatCount(match.offset)} back:{' '}
        {inDictionary ? (
          `byte ${formatCount(source.start)} of the dictionary’s content`
        ) : (
          <button className="text-link" onClick={() => select({ outputPosition: source.start })}>
            byte {formatCount(source.start)}
          </button>
        )}
      </p>
      <div className="output-row" style={{ paddingLeft: layout.gutterPx }}>
        {Array.from(bytes, (byte, index) => (
          <span
            key={index}
            data-source={contains(source, first + index) || undefined}
            style={{ width: CELL_PX[layout.notation] }}
          >
            {cellText(byte, layout)}
          </span>
        ))}
      </div>
    </div>
  );
}
