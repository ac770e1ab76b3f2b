import { useMemo, useRef, type ReactNode } from 'react';
import { count } from '../../codecs/core/errors.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { chartModel } from './chart-models.ts';
import { PictureButtons } from './PictureButtons.tsx';
import { Plot } from './Plot.tsx';
import type { Point } from './points.ts';
import { shortSeriesLabel, type Series } from './series.ts';
import { SeriesLegend } from './SeriesLegend.tsx';
import { changeCompareSettings, useCompareSettings } from './settings.ts';
import type { Speeds } from './speeds.ts';
import type { Subject } from './subject.ts';

const CHARTS = [
  { value: 'encode', label: 'Compression' },
  { value: 'decode', label: 'Decompression' },
  { value: 'size', label: 'Size by level' },
] as const;

interface ChartCardProps {
  subject: Subject;
  series: readonly Series[];
  /** Without those of hidden series. */
  points: readonly Point[];
  /** How many more have no native figure. */
  unratedCount: number;
  speeds: Speeds;
  advisedKey?: string;
  byteCounts?: readonly number[];
}

export function ChartCard(props: ChartCardProps): ReactNode {
  const { subject, series, points, unratedCount, speeds, advisedKey, byteCounts } = props;
  const kind = useCompareSettings((settings) => settings.chart);
  const model = useMemo(
    () => chartModel(kind, points, { speeds, byteCounts }),
    [kind, points, speeds, byteCounts],
  );
  const container = useRef<HTMLElement>(null);
  const legend = series
    .filter(({ id }) => model.marks.some(({ point }) => point.series.id === id))
    .map((each) => ({ label: shortSeriesLabel(each), colour: each.format.colour, dash: each.dash }));
  const notes = [
    ...model.notes,
    ...(unratedCount > 0 ? [`Left out for want of a native figure: ${count(unratedCount, 'point')}.`] : []),
  ].join(' ');
  return (
    <section ref={container} className="card" aria-label="Charts">
      <div className="card-heading">
        <h2 className="grow">{model.title}</h2>
        <Segmented
          label="Chart"
          value={kind}
          choices={CHARTS}
          onChange={(chart) => changeCompareSettings({ chart })}
        />
        <PictureButtons
          container={container}
          subject={subject}
          caption={{ title: model.title, legend, notes: [notes] }}
        />
      </div>
      <div className="chart-body">
        <SeriesLegend series={series} />
        <Plot
          key={`${kind} ${speeds} ${model.yAxis.title} ${subject.whole.input.key}`}
          model={model}
          advisedKey={advisedKey}
        />
        <p className="help">{notes} Click a point to use it, or two to compare them.</p>
      </div>
    </section>
  );
}
