import { ChevronDown, ChevronRight, MoveLeft, TriangleAlert } from 'lucide-react';
import { useId, type KeyboardEvent, type ReactNode } from 'react';
import type { Path } from '../../workers/inspect/views.ts';
import { VirtualList, type RowWindow } from '../ui/VirtualList.tsx';
import { BIT_KIND_STYLES } from '../views/bit-kinds.ts';
import { useAnswer } from './answers.ts';
import { closeAt, expansionAt, pathOfRow, rowOfPath } from './expansion.ts';
import { questions, select, useInspect, type OpenFile } from './store.ts';
import { contains, formatBits, noticesAt } from './wording.ts';

const ROW_PX = 22;
const INDENT_PX = 10;
/** Rows fetched beyond each edge, so that slow scrolling shows no blanks. */
const SPARE_ROWS = 10;

function toggle(path: Path): void {
  const { expansion } = useInspect.getState();
  const isOpen = expansionAt(expansion, path) !== undefined;
  if (isOpen) useInspect.setState({ expansion: closeAt(expansion, path) });
  select({ path }, !isOpen);
}

export function StructureTree({ file }: { file: OpenFile }): ReactNode {
  const id = useId();
  const expansion = useInspect((state) => state.expansion);
  const selection = useInspect((state) => state.selection);
  const path = selection?.path ?? [];
  const activeRow = rowOfPath(expansion, path);

  function pressKey({ key }: KeyboardEvent): void {
    const childCount = expansionAt(expansion, path)?.childCount;
    if (key === 'Enter' || key === ' ') toggle(path);
    else if (key === 'ArrowRight' && childCount) select({ path: [...path, 0] });
    else if (key === 'ArrowLeft' && !childCount) select({ path: path.slice(0, -1) });
    else if (key === 'ArrowLeft' || key === 'ArrowRight') toggle(path);
  }

  return (
    <div className="structure">
      <VirtualList
        role="tree"
        aria-label="Structure"
        aria-activedescendant={`${id}-${activeRow}`}
        count={expansion.rowCount + 1}
        rowPx={ROW_PX}
        activeRow={activeRow}
        revealKey={selection}
        onActivate={(row) => select({ path: pathOfRow(expansion, row) })}
        onKeyDown={pressKey}
      >
        {(rows) => <TreeRows id={id} file={file} rows={rows} activeRow={activeRow} />}
      </VirtualList>
    </div>
  );
}

function TreeRows({
  id,
  file,
  rows,
  activeRow,
}: {
  id: string;
  file: OpenFile;
  rows: RowWindow;
  activeRow: number;
}): ReactNode {
  const expansion = useInspect((state) => state.expansion);
  const first = Math.max(0, rows.start - SPARE_ROWS);
  const length = Math.min(expansion.rowCount + 1, rows.end + SPARE_ROWS) - first;
  const paths = Array.from({ length }, (_, index) => pathOfRow(expansion, first + index));
  const answer = useAnswer(file, questions.treeRows, paths);
  const nodes = new Map(answer?.input.map((path, index) => [path.join(), answer.result[index]]));
  return paths.slice(rows.start - first, rows.end - first).map((path, index) => {
    const row = rows.start + index;
    const node = nodes.get(path.join());
    if (!node) return <div key={path.join()} className="tree-row" />;
    const isOpen = expansionAt(expansion, path) !== undefined;
    const isFaulty = contains(node.bits, file.index.faultBit);
    const breaksRule = noticesAt(file.index, node.bits).length > 0;
    const Chevron = isOpen ? ChevronDown : ChevronRight;
    return (
      <div
        key={path.join()}
        id={`${id}-${row}`}
        className="tree-row"
        role="treeitem"
        aria-level={path.length + 1}
        aria-posinset={(path.at(-1) ?? 0) + 1}
        aria-setsize={path.length > 0 ? expansionAt(expansion, path.slice(0, -1))?.childCount : 1}
        aria-expanded={node.hasChildren ? isOpen : undefined}
        aria-selected={row === activeRow}
        data-faulty={isFaulty && !node.hasChildren}
        data-tolerated={breaksRule && !node.hasChildren}
        title={node.value ? `${node.label}: ${node.value}` : node.label}
        style={{ paddingLeft: 4 + path.length * INDENT_PX }}
        onClick={() => select({ path })}
        onDoubleClick={() => toggle(path)}
      >
        <span
          className="tree-handle"
          onDoubleClick={(event) => event.stopPropagation()}
          onClick={(event) => {
            event.stopPropagation();
            toggle(path);
          }}
        >
          {node.kind ? (
            <span className="swatch" style={{ background: BIT_KIND_STYLES[node.kind].colour }} />
          ) : (
            <Chevron />
          )}
        </span>
        <span className="tree-text truncate">
          {node.label} <span className="tree-value">{node.value}</span>
        </span>
        {isFaulty && <TriangleAlert className="danger" role="img" aria-label="fault" />}
        {breaksRule && !isFaulty && (
          <TriangleAlert className="tolerated" role="img" aria-label="breaks a rule" />
        )}
        {node.startsBackward && <MoveLeft role="img" aria-label="read backward" />}
        <span className="tree-size">{formatBits(node.bits)}</span>
      </div>
    );
  });
}
