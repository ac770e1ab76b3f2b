import { memo, useMemo, useRef, type ReactNode } from 'react';
import { Segmented } from '../ui/Segmented.tsx';
import { chartModel } from './chart-models.ts';
import { Marker } from './Marker.tsx';
import { PictureButtons } from './PictureButtons.tsx';
import { Plot } from './Plot.tsx';
import type { Point } from './points.ts';
import { seriesLabel, type Series } from './series.ts';
import { changeCompareSettings, useCompareSettings } from './settings.ts';
import type { Subject } from './subject.ts';
import { toggled, useViewState } from './view-state.ts';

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
  byteCounts?: readonly number[];
}

export function ChartCard({ subject, series, points, byteCounts }: ChartCardProps): ReactNode {
  const kind = useCompareSettings((settings) => settings.chart);
  const model = useMemo(() => chartModel(kind, points, byteCounts), [kind, points, byteCounts]);
  const container = useRef<HTMLElement>(null);
  const legend = series
    .filter(({ id }) => model.marks.some(({ point }) => point.series.id === id))
    .map((each) => ({ label: seriesLabel(each), colour: each.format.colour, dash: each.dash }));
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
          caption={{ title: model.title, legend, notes: [model.hint] }}
        />
      </div>
      <div className="chart-body">
        <div>
          <Plot key={`${kind} ${model.yAxis.title} ${subject.input.key}`} model={model} />
          <p className="help">{model.hint} Click a point to use it, or two to compare them.</p>
        </div>
        <SeriesLegend series={series} />
      </div>
    </section>
  );
}

const SeriesLegend = memo(function SeriesLegend({ series }: { series: readonly Series[] }): ReactNode {
  const hidden = useViewState((state) => state.hiddenSeries);
  const groups = {
    Codecs: series.filter(({ isFamiliar }) => isFamiliar),
    'More formats': series.filter(({ isFamiliar }) => !isFamiliar),
  };
  return (
    <div className="series-legend" role="group" aria-label="Legend">
      {Object.entries(groups).map(([title, members]) => {
        const ids = members.map(({ id }) => id);
        const isAnyShown = ids.some((id) => !hidden.includes(id));
        const others = hidden.filter((id) => !ids.includes(id));
        const verb = isAnyShown ? 'Hide' : 'Show';
        return (
          members.length > 0 && (
            <div key={title}>
              <div className="row">
                <h3 className="eyebrow grow">{title}</h3>
                <button
                  className="text-button"
                  aria-label={`${verb} all: ${title}`}
                  onClick={() =>
                    useViewState.setState({ hiddenSeries: isAnyShown ? [...others, ...ids] : others })
                  }
                >
                  {verb} all
                </button>
              </div>
              {members.map((each) => (
                <button
                  key={each.id}
                  className="row"
                  aria-label={seriesLabel(each)}
                  aria-pressed={!hidden.includes(each.id)}
                  title={seriesLabel(each)}
                  onClick={() =>
                    useViewState.setState({ hiddenSeries: toggled(hidden, each.id), spotlit: undefined })
                  }
                  onPointerEnter={() =>
                    hidden.includes(each.id) || useViewState.setState({ spotlit: each.id })
                  }
                  onPointerLeave={() => useViewState.setState({ spotlit: undefined })}
                >
                  <Marker series={each} />
                  <span className="truncate grow">{each.name}</span>
                  <span className="help">{each.engineName}</span>
                </button>
              ))}
            </div>
          )
        );
      })}
    </div>
  );
});
