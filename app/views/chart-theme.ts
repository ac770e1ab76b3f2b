/** Props that give Recharts the app's look in both themes. Spread them: `<XAxis {...AXIS} />`. */
import './charts.css';

export const CHART_TEXT = { fill: 'var(--text-muted)', fontSize: 11 } as const;

export const AXIS = { stroke: 'var(--border-strong)', tick: CHART_TEXT, tickLine: false } as const;

export const GRID = { stroke: 'var(--border)', strokeDasharray: '' } as const;

/** For Recharts' own tooltip. Content of one's own takes the class `chart-tooltip` instead. */
export const TOOLTIP = {
  isAnimationActive: false,
  cursor: { stroke: 'var(--border-strong)', fill: 'var(--surface-sunken)' },
  contentStyle: {
    background: 'var(--surface)',
    border: '1px solid var(--border-strong)',
    borderRadius: 'var(--radius)',
    fontSize: 12,
  },
} as const;

/** The `label` of an axis. The horizontal one needs a `height` of 40. */
export function axisTitle(value: string, axis: 'x' | 'y'): object {
  return axis === 'x'
    ? { ...CHART_TEXT, value, position: 'insideBottom' }
    : { ...CHART_TEXT, value, position: 'insideLeft', angle: -90, style: { textAnchor: 'middle' } };
}
