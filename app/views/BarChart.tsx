import type { ReactNode } from 'react';
import './data-views.css';

export interface Bar {
  /** One for each colour of the chart. */
  values: readonly number[];
  /** Shown on hovering. */
  description: string;
  /** Written under the bar. */
  tick?: string;
}

interface BarChartProps {
  label: string;
  bars: readonly Bar[];
  colours: readonly string[];
  /** Words for the height of the tallest bar. */
  formatValue: (value: number) => string;
  selected?: number;
  onSelect?: (index: number) => void;
}

export function BarChart({
  label,
  bars,
  colours,
  formatValue,
  selected,
  onSelect,
}: BarChartProps): ReactNode {
  const tallest = Math.max(0, ...bars.flatMap(({ values }) => values));
  return (
    <div className="bar-chart" role="img" aria-label={label} data-dense={bars.length > 64}>
      <span className="bar-chart-top">{formatValue(tallest)}</span>
      {bars.map(({ values, description, tick }, index) => (
        <div
          key={index}
          title={description}
          data-tick={tick}
          data-selected={index === selected}
          onClick={() => onSelect?.(index)}
        >
          {values.map((value, series) => (
            <i
              key={series}
              style={{
                height: value > 0 ? `max(1px, ${(100 * value) / tallest}%)` : 0,
                background: colours[series],
              }}
            />
          ))}
        </div>
      ))}
    </div>
  );
}
