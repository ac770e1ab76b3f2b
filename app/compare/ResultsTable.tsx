import { ArrowDown, ArrowUp, Download } from 'lucide-react';
import { memo, useState, type ReactNode } from 'react';
import type { Direction } from '../../codecs/core/coding.ts';
import { download } from '../shell/files.ts';
import { Button } from '../ui/Button.tsx';
import { formatCount, formatRatio, formatSpeed } from '../ui/numbers.ts';
import { downloadCsv } from '../views/csv.ts';
import { Marker } from './Marker.tsx';
import { formatSpread, isDoubtful, pointLabel, pointName, ratioOf, speedOf, type Point } from './points.ts';
import { methodOf, reportAsJson, reportAsRows, type Run } from './report.ts';
import { togglePick, useViewState } from './view-state.ts';

interface Column {
  title: string;
  className: string;
  compare(first: Point, second: Point): number;
  startsDescending?: boolean;
}

const byNumber = (title: string, valueOf: (point: Point) => number): Column => ({
  title,
  className: 'number',
  compare: (first, second) => valueOf(first) - valueOf(second),
  startsDescending: true,
});

const COLUMNS: readonly Column[] = [
  {
    title: 'Codec',
    className: '',
    compare: (first, second) => first.series.id.localeCompare(second.series.id) || first.level - second.level,
  },
  {
    title: 'Engine',
    className: 'wide-only',
    compare: (first, second) => first.series.engineName.localeCompare(second.series.engineName),
  },
  {
    ...byNumber('Bytes', (point) => point.compressedBytes),
    className: 'number wide-only',
    startsDescending: false,
  },
  byNumber('Ratio', ratioOf),
  byNumber('Compress', (point) => speedOf(point, 'encode')),
  byNumber('Decompress', (point) => speedOf(point, 'decode')),
];

/** `points` are those of the series on show. The exports have them all. */
export function ResultsTable({ run, points }: { run: Run; points: readonly Point[] }): ReactNode {
  const [sort, setSort] = useState({ column: COLUMNS[3], isDescending: true });
  const picked = useViewState((state) => state.picked);
  const rows = points.toSorted(
    (first, second) => (sort.isDescending ? -1 : 1) * sort.column.compare(first, second),
  );
  const name = `${run.subject.title} - comparison`;
  const isEmpty = run.points.length + run.failures.length === 0;
  return (
    <section className="card" aria-label="All results">
      <div className="card-heading">
        <h2 className="grow">All results</h2>
        <Button
          icon={Download}
          aria-label="Export CSV"
          disabled={isEmpty}
          onClick={() => downloadCsv(reportAsRows(run), `${name}.csv`)}
        >
          CSV
        </Button>
        <Button
          icon={Download}
          aria-label="Export JSON"
          disabled={isEmpty}
          onClick={() => download(new Blob([reportAsJson(run)]), `${name}.json`)}
        >
          JSON
        </Button>
      </div>
      <table className="data-table results-table" aria-label="Results">
        <thead>
          <tr>
            {COLUMNS.map((column) => {
              const isSorted = column === sort.column;
              const isDescending = isSorted ? !sort.isDescending : Boolean(column.startsDescending);
              const order = sort.isDescending ? 'descending' : 'ascending';
              return (
                <th key={column.title} className={column.className} aria-sort={isSorted ? order : undefined}>
                  <button onClick={() => setSort({ column, isDescending })}>
                    {column.title}
                    {isSorted && (sort.isDescending ? <ArrowDown /> : <ArrowUp />)}
                  </button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.map((point) => (
            <Row key={point.candidate.key} point={point} isPicked={picked.includes(point.candidate.key)} />
          ))}
          {run.failures.map((failure) => (
            <tr key={failure.candidate.key}>
              <td>
                <Marker series={failure.series} /> {pointName(failure)}
              </td>
              <td className="wide-only">{failure.series.engineName}</td>
              <td className="wide-only" />
              <td colSpan={3} className="danger">
                Failed: {failure.reason}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <details className="method">
        <summary>How this is measured</summary>
        <ul>
          {methodOf(run).map((sentence) => (
            <li key={sentence}>{sentence}</li>
          ))}
        </ul>
      </details>
    </section>
  );
}

const Row = memo(function Row({ point, isPicked }: { point: Point; isPicked: boolean }): ReactNode {
  const speedCell = (direction: Direction): ReactNode => (
    <td className="number">
      {formatSpeed(point.plainBytes, point[direction].medianMs)}{' '}
      <span className="spread" data-doubtful={isDoubtful(point, direction)}>
        {formatSpread(point[direction])}
        {isDoubtful(point, direction) && (point.wasHidden ? ' hidden tab' : ' noisy')}
      </span>
    </td>
  );
  return (
    <tr data-selected={isPicked}>
      <td>
        <button
          aria-pressed={isPicked}
          aria-label={pointLabel(point)}
          onClick={() => togglePick(point.candidate.key)}
        >
          <Marker series={point.series} /> {pointName(point)}
          <span className="help narrow-only">{point.series.engineName}</span>
        </button>
      </td>
      <td className="wide-only">{point.series.engineName}</td>
      <td className="number wide-only">{formatCount(point.compressedBytes)}</td>
      <td className="number">{formatRatio(point.plainBytes, point.compressedBytes)}</td>
      {speedCell('encode')}
      {speedCell('decode')}
    </tr>
  );
});
