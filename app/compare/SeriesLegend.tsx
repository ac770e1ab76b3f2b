import { memo, type ReactNode } from 'react';
import { Marker } from './Marker.tsx';
import { seriesLabel, shortSeriesLabel, type Series } from './series.ts';
import { toggled, useViewState } from './view-state.ts';

/** A button for each series, which hides it, and one for all that are not familiar. */
export const SeriesLegend = memo(function SeriesLegend({ series }: { series: readonly Series[] }): ReactNode {
  const hidden = useViewState((state) => state.hiddenSeries);
  const familiar = series.filter(({ isFamiliar }) => isFamiliar);
  const others = series.filter(({ isFamiliar }) => !isFamiliar);
  const otherIds = others.map(({ id }) => id);
  const isAnyOtherShown = otherIds.some((id) => !hidden.includes(id));
  const hiddenFamiliar = hidden.filter((id) => !otherIds.includes(id));
  return (
    <div className="series-legend" role="group" aria-label="Legend">
      {[...familiar, ...others].map((each) => (
        <button
          key={each.id}
          className="row"
          aria-label={seriesLabel(each)}
          aria-pressed={!hidden.includes(each.id)}
          title={seriesLabel(each)}
          onClick={() =>
            useViewState.setState({ hiddenSeries: toggled(hidden, each.id), spotlit: undefined })
          }
          onPointerEnter={() => hidden.includes(each.id) || useViewState.setState({ spotlit: each.id })}
          onPointerLeave={() => useViewState.setState({ spotlit: undefined })}
        >
          <Marker series={each} />
          <span className="truncate">{shortSeriesLabel(each)}</span>
        </button>
      ))}
      {familiar.length > 0 && others.length > 1 && (
        <button
          className="text-button"
          onClick={() =>
            useViewState.setState({ hiddenSeries: [...hiddenFamiliar, ...(isAnyOtherShown ? otherIds : [])] })
          }
        >
          {isAnyOtherShown ? 'Hide' : 'Show'} the less familiar
        </button>
      )}
    </div>
  );
});
