import {
  memo,
  useEffect,
  useRef,
  useState,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import type { GridView } from '../../workers/inspect/views.ts';
import { counted } from './wording.ts';
import './grid.css';

/** Hues this far apart never come round to the same one, and neighbours differ most. */
const GOLDEN_ANGLE = 137.508;
/** In a wider grid, only every so many columns are numbered. */
const LABEL_SPACING = 4;

interface GridProps {
  table: GridView;
  selectedCell: number | undefined;
  onSelect: (cell: number) => void;
  /** Gets the title of the table that a value stands for. */
  onOpenValue: (title: string) => void;
}

/** A table of small numbers, with a colour for each, so that cells that agree are seen at a glance. */
export function GridTableView({ table, selectedCell, onSelect, onOpenValue }: GridProps): ReactNode {
  const { cells, rowLabels, rowNoun, columnNoun, valueNoun } = table;
  const width = cells.length / rowLabels.length;
  const [pointedCell, setPointedCell] = useState<number>();
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    frame.current
      ?.querySelector('[aria-selected=true]')
      ?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [selectedCell]);

  function cellUnder({ target }: MouseEvent): number | undefined {
    const cell = (target as HTMLElement).dataset.cell;
    return cell === undefined ? undefined : Number(cell);
  }
  function move(event: KeyboardEvent): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -width, ArrowDown: width }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    setPointedCell(undefined);
    const next = selectedCell === undefined ? 0 : selectedCell + step;
    if (cells[next]) onSelect(next);
  }
  const shownCell = pointedCell ?? selectedCell ?? -1;
  const shown = cells[shownCell];
  return (
    <>
      <p className="grid-caption" aria-live="polite">
        {shown ? (
          <>
            {rowNoun} {Math.floor(shownCell / width)}, {columnNoun.toLowerCase()} {shownCell % width},{' '}
            {shown.description}:{' '}
            <button className="text-link" onClick={() => onOpenValue(`${valueNoun} ${shown.value}`)}>
              {valueNoun} {shown.value}
            </button>
            , {counted(shown.count, 'use')}.
          </>
        ) : (
          <span className="help">
            A row for each {rowNoun.toLowerCase()} and a column for each {columnNoun.toLowerCase()}. Pale
            cells are not used here. Point at one for its meaning, or pick it to find its uses.
          </span>
        )}
      </p>
      <div className="value-grid" ref={frame}>
        <table
          role="grid"
          tabIndex={0}
          aria-label={table.title}
          data-wide={width > LABEL_SPACING || undefined}
          onKeyDown={move}
          onMouseOver={(event) => setPointedCell(cellUnder(event))}
          onMouseLeave={() => setPointedCell(undefined)}
          onClick={(event) => {
            const cell = cellUnder(event);
            if (cell !== undefined) onSelect(cell);
          }}
        >
          <thead>
            <tr>
              <th scope="col">{rowNoun}</th>
              {Array.from({ length: width > LABEL_SPACING ? width / LABEL_SPACING : width }, (_, index) => {
                const span = width > LABEL_SPACING ? LABEL_SPACING : 1;
                return (
                  <th key={index} scope="col" colSpan={span}>
                    {index * span}
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {rowLabels.map((_, row) => (
              <Row
                key={row}
                table={table}
                row={row}
                selectedCell={Math.floor((selectedCell ?? -1) / width) === row ? selectedCell : undefined}
              />
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}

/** A grid can have 16,384 cells, so a row is drawn again only when it changes. */
const Row = memo(function Row({
  table: { cells, rowLabels },
  row,
  selectedCell,
}: Pick<GridProps, 'table' | 'selectedCell'> & { row: number }): ReactNode {
  const width = cells.length / rowLabels.length;
  return (
    <tr>
      <th scope="row">{rowLabels[row]}</th>
      {cells.slice(row * width, (row + 1) * width).map(({ value, count }, column) => (
        <td
          key={column}
          data-cell={row * width + column}
          aria-selected={row * width + column === selectedCell}
          style={{
            background: `oklch(0.7 0.16 ${(60 + value * GOLDEN_ANGLE) % 360} / ${count > 0 ? 0.55 : 0.12})`,
          }}
        >
          {value}
        </td>
      ))}
    </tr>
  );
});
