import { memo, useId, type ReactNode } from 'react';
import { CHART_TEXT } from '../views/chart-theme.ts';
import type { Mark } from './chart-models.ts';
import { markerPath } from './Marker.tsx';
import { contains, placeLabels, type Box, type Spot } from './plot-layout.ts';
import { pointLabel } from './points.ts';
import { useViewState } from './view-state.ts';

export interface PlacedMark extends Mark {
  spot: Spot;
}

const DIMMED = 0.15;
const UNFAMILIAR = 0.6;

const pathThrough = (marks: readonly PlacedMark[]): string =>
  marks.map(({ spot }, index) => `${index === 0 ? 'M' : 'L'}${spot.x} ${spot.y}`).join('');

function curvesOf(marks: readonly PlacedMark[]): PlacedMark[][] {
  const curves = new Map<string, PlacedMark[]>();
  for (const mark of marks.toSorted((first, second) => first.point.level - second.point.level)) {
    const { id } = mark.point.series;
    curves.set(id, [...(curves.get(id) ?? []), mark]);
  }
  return [...curves.values()];
}

/** The curves, their points and labels, and the frontier. `marks` holds those outside the area too. */
export const PlotMarks = memo(function PlotMarks({
  marks,
  area,
}: {
  marks: readonly PlacedMark[];
  area: Box;
}): ReactNode {
  const clipId = useId();
  const picked = useViewState((state) => state.picked);
  const spotlit = useViewState((state) => state.spotlit);
  const curves = curvesOf(marks);
  const opacityOf = ({ point: { series } }: Mark): number =>
    spotlit ? (series.id === spotlit ? 1 : DIMMED) : series.isFamiliar ? 1 : UNFAMILIAR;

  // The end of each curve carries its name. Labels are placed in order of importance.
  const ends = new Set(curves.map((curve) => curve.at(-1)));
  const rankOf = (mark: PlacedMark): number =>
    4 * Number(mark.point.series.isFamiliar) + 2 * Number(ends.has(mark)) + Number(mark.isOnFrontier);
  const shown = marks
    .filter(({ spot }) => contains(area, spot))
    .sort((first, second) => rankOf(second) - rankOf(first));
  const labels = placeLabels(
    shown.map((mark) => {
      const { series, level } = mark.point;
      const name = series.engine === 'bitlens' ? series.name : series.engineName;
      const fullName = series.hasLevels
        ? `${name} ${level}`
        : series.engine === 'bitlens'
          ? name
          : pointLabel(mark.point);
      const levelAlone =
        series.hasLevels && series.levels.length > 1 && !(ends.has(mark) && !series.isFamiliar);
      const texts = [...(ends.has(mark) ? [fullName] : []), ...(levelAlone ? [String(level)] : [])];
      return { ...mark.spot, texts };
    }),
    area,
  );
  const best = marks.filter((mark) => mark.isOnFrontier).sort((first, second) => first.x - second.x);

  return (
    <g>
      <clipPath id={clipId}>
        <rect {...area} />
      </clipPath>
      <g clipPath={`url(#${clipId})`} fill="none" strokeLinejoin="round" strokeLinecap="round">
        <path
          data-frontier
          d={pathThrough(best)}
          stroke="var(--text)"
          strokeOpacity={0.09}
          strokeWidth={14}
        />
        {curves.map((curve) => {
          const { id, format, dash } = curve[0].point.series;
          const style = {
            stroke: format.colour,
            strokeWidth: 1.5,
            strokeDasharray: dash,
            opacity: opacityOf(curve[0]),
          };
          return <path key={id} d={pathThrough(curve)} {...style} />;
        })}
      </g>
      {shown.toReversed().map((mark) => {
        const { point, spot, isDoubtful } = mark;
        const { series, candidate } = point;
        return (
          <g key={candidate.key} opacity={opacityOf(mark)}>
            {picked.includes(candidate.key) && (
              <circle cx={spot.x} cy={spot.y} r={8.5} fill="none" stroke="var(--text)" strokeWidth={1.5} />
            )}
            <path
              data-point={pointLabel(point)}
              data-bytes={point.compressedBytes}
              d={markerPath(series, spot.x, spot.y, series.isFamiliar ? 3.4 : 2.6)}
              fill={isDoubtful ? 'var(--surface)' : series.format.colour}
              stroke={series.format.colour}
              strokeWidth={1.5}
            />
          </g>
        );
      })}
      {labels.map(
        (label, index) =>
          label && (
            <text
              key={shown[index].point.candidate.key}
              {...CHART_TEXT}
              x={label.x + label.width / 2}
              y={label.y + label.height - 2}
              fontSize={10.5}
              textAnchor="middle"
              stroke="var(--surface)"
              strokeWidth={2.5}
              strokeOpacity={0.8}
              paintOrder="stroke"
              {...(shown[index].point.series.isFamiliar && ends.has(shown[index]) && { fill: 'var(--text)' })}
              opacity={spotlit ? opacityOf(shown[index]) : 1}
            >
              {label.text}
            </text>
          ),
      )}
    </g>
  );
});
