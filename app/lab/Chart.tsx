import type { ReactNode } from 'react';
import {
  CartesianGrid,
  Line,
  LineChart,
  ReferenceDot,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import { Legend } from '../ui/Legend.tsx';
import { AXIS, axisTitle, GRID, TOOLTIP } from '../views/chart-theme.ts';

export interface Series {
  label: string;
  colour: string;
  points: readonly { x: number; y: number }[];
  /** A yardstick, drawn dashed. */
  isReference?: boolean;
  /** A point to draw a ring round. */
  mark?: { x: number; y: number };
}

interface Axis {
  title: string;
  format: (value: number) => string;
}

interface ChartProps {
  series: readonly Series[];
  /** The axis runs from the first tick, or an earlier `start`, to the last tick. Points beyond that are left out. */
  x: Axis & { ticks: readonly number[]; start?: number; isLogarithmic?: boolean };
  y: Axis;
  heightPx?: number;
}

export function Chart({ series, x, y, heightPx = 220 }: ChartProps): ReactNode {
  const domain = [Math.min(x.ticks[0], x.start ?? Infinity), x.ticks.at(-1)!];
  const isShown = (point: { x: number }): boolean => point.x >= domain[0] && point.x <= domain[1];
  const rows = new Map<number, Record<string, number>>();
  series.forEach(({ points }, index) => {
    for (const point of points.filter(isShown))
      rows.set(point.x, { ...rows.get(point.x), x: point.x, [`y${index}`]: point.y });
  });
  return (
    <div className="lab-chart">
      <span className="help">{y.title}</span>
      <ResponsiveContainer height={heightPx}>
        <LineChart
          data={[...rows.values()].sort((first, second) => first.x - second.x)}
          margin={{ top: 10, right: 24 }}
          aria-label={`${y.title} against: ${x.title}`}
        >
          <CartesianGrid {...GRID} vertical={false} />
          <XAxis
            {...AXIS}
            type="number"
            dataKey="x"
            scale={x.isLogarithmic ? 'log' : 'linear'}
            domain={domain}
            ticks={[...x.ticks]}
            tickFormatter={x.format}
            height={40}
            label={axisTitle(x.title, 'x')}
          />
          <YAxis
            {...AXIS}
            type="number"
            width={52}
            niceTicks="snap125"
            axisLine={false}
            tickFormatter={y.format}
          />
          <Tooltip
            {...TOOLTIP}
            formatter={(value) => y.format(Number(value))}
            labelFormatter={(value) => `${x.title}: ${x.format(Number(value))}`}
            itemStyle={{ padding: 0, color: 'var(--text)' }}
          />
          {series.map(({ label, colour, isReference }, index) => (
            <Line
              key={label}
              name={label}
              dataKey={`y${index}`}
              stroke={colour}
              strokeWidth={isReference ? 1 : 2}
              strokeDasharray={isReference ? '4 4' : undefined}
              dot={false}
              connectNulls
              isAnimationActive={false}
            />
          ))}
          {series.map(
            ({ label, colour, mark }) =>
              mark &&
              isShown(mark) && (
                <ReferenceDot
                  key={label}
                  {...mark}
                  r={4.5}
                  fill="var(--surface)"
                  stroke={colour}
                  strokeWidth={2}
                />
              ),
          )}
        </LineChart>
      </ResponsiveContainer>
      {series.length > 1 && <Legend items={series} />}
    </div>
  );
}
