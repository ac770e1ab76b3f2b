import { useState, type ReactNode } from 'react';
import { useElementSize } from '../ui/element-size.ts';
import { Legend } from '../ui/Legend.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { VirtualList } from '../ui/VirtualList.tsx';
import { tint } from '../views/bit-kinds.ts';
import { decodeText, looksLikeText } from '../views/preview-text.ts';
import { useBytes } from './answers.ts';
import { GoTo } from './GoTo.tsx';
import {
  heatColour,
  HOTTEST_BITS,
  layOutOutput,
  OUTPUT_ROW_PX,
  type Colouring,
  type Notation,
} from './output-layout.ts';
import { MatchSource, OutputRows } from './OutputRows.tsx';
import { select, useInspect, type OpenFile } from './store.ts';

const NOTATIONS = [
  { value: 'text', label: 'Text' },
  { value: 'hex', label: 'Hex' },
] as const;
const COLOURINGS = [
  { value: 'matches', label: 'Matches' },
  { value: 'cost', label: 'Heat map' },
] as const;
const LEGENDS = {
  matches: [
    { label: 'Literal', colour: tint('var(--bits-literal)', 70) },
    { label: 'Match', colour: tint('var(--bits-match)', 60) },
    { label: 'Source of the selected match', colour: 'var(--bits-table)' },
  ],
  cost: [1, 2, 4, 8, HOTTEST_BITS].map((bits) => ({
    label: bits === HOTTEST_BITS ? `${bits} or more bits a byte` : String(bits),
    colour: heatColour(bits),
  })),
};
const SNIFFED = { start: 0, end: 1024 };

/** All of the decoded output, coloured by where it came from or by what it cost. */
export function OutputPane({ file, hasMatches }: { file: OpenFile; hasMatches: boolean }): ReactNode {
  const output = useInspect((state) => state.output);
  const selection = useInspect((state) => state.selection);
  const target = useInspect((state) => state.target);
  const [chosenNotation, setNotation] = useState<Notation>();
  const [colouring, setColouring] = useState<Colouring>('matches');
  const [watchSize, { width }] = useElementSize();
  const head = useBytes(file, output, SNIFFED)?.result;
  const notation = chosenNotation ?? (!head || looksLikeText(decodeText(head, true)) ? 'text' : 'hex');
  const byteCount = output?.size ?? 0;
  const layout = layOutOutput(notation, width, byteCount);
  const hint = file.format.inspectionLimit
    ? 'Literals and matches cannot be seen in this format.'
    : `${hasMatches ? '' : 'This block has no matches. '}Pick a byte to see where it came from.`;
  const focus = target && 'outputPosition' in target ? target.outputPosition : selection?.output?.start;
  return (
    <div ref={watchSize} className="output-pane">
      <div className="view-controls row">
        <Segmented label="Notation" value={notation} choices={NOTATIONS} onChange={setNotation} />
        <Segmented label="Colouring" value={colouring} choices={COLOURINGS} onChange={setColouring} />
        <span className="grow" />
        <GoTo byteCount={byteCount} onGo={(outputPosition) => select({ outputPosition })} />
      </div>
      {output && byteCount > 0 ? (
        <>
          <MatchSource hint={hint} file={file} output={output} layout={layout} />
          <VirtualList
            role="group"
            aria-label="Decoded output"
            className="output-rows"
            count={Math.ceil(byteCount / layout.bytesPerRow)}
            rowPx={OUTPUT_ROW_PX}
            activeRow={focus === undefined ? undefined : Math.floor(focus / layout.bytesPerRow)}
            revealKey={selection}
          >
            {(rows) => <OutputRows {...{ file, output, rows, layout, colouring }} />}
          </VirtualList>
          <div className="view-footer">
            <Legend items={LEGENDS[colouring]} />
          </div>
        </>
      ) : (
        <p className="view-empty">{output ? 'Nothing was decoded.' : 'Decoding…'}</p>
      )}
    </div>
  );
}
