import { memo, useDeferredValue, useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { LazyReadingPanel } from '../reading/LazyReadingPanel.tsx';
import { useCompressSettings } from '../settings/compress-settings.ts';
import { FilePrompt } from '../shell/FilePrompt.tsx';
import { blobsOf } from '../shell/files.ts';
import { BestForMe } from './BestForMe.tsx';
import { ChartCard } from './ChartCard.tsx';
import { PickedPoints } from './PickedPoints.tsx';
import { planSweep, type Step } from './plan.ts';
import { ResultsTable } from './ResultsTable.tsx';
import { ALL_SERIES, type Series } from './series.ts';
import { useCompareSettings } from './settings.ts';
import { useSubject, type Subject } from './subject.ts';
import { SweepCard } from './SweepCard.tsx';
import { useSweep } from './use-sweep.ts';
import { useViewState } from './view-state.ts';
import './compare.css';
import './answers.css';

const Advice = memo(BestForMe);

export function CompareScreen(): ReactNode {
  // Deferred, so that React can build the screen in slices.
  const subject = useDeferredValue(useSubject());
  if (subject && subject.totalBytes > 0) return <Comparison subject={subject} />;
  return (
    <FilePrompt title={subject ? 'There is nothing in this file' : 'Which codec is best for your data?'}>
      Drop one file or several. Every codec is timed on them in this browser, and its curve of speed against
      ratio grows as the results arrive.
    </FilePrompt>
  );
}

function seriesOf(plan: readonly Step[]): Series[] {
  const planned = new Set(plan.map(({ series }) => series));
  return [...new Set([...ALL_SERIES.filter((series) => planned.has(series)), ...planned])];
}

function Comparison({ subject }: { subject: Subject }): ReactNode {
  const choice = useCompareSettings(useShallow(({ preset, levels, sets }) => ({ preset, levels, sets })));
  const isPrecise = useCompareSettings((settings) => settings.precise);
  const usesDictionary = useCompareSettings((settings) => settings.dictionary);
  const dictionary = useCompressSettings(({ options }) =>
    blobsOf(options.dictionary).find(({ size }) => size > 0),
  );
  const dictionaryKind = useCompressSettings(({ options }) => options.dictionaryKind);
  const hiddenSeries = useViewState((state) => state.hiddenSeries);

  const plan = useMemo(
    () => planSweep(choice, usesDictionary && dictionary ? { dictionary, dictionaryKind } : undefined),
    [choice, usesDictionary, dictionary, dictionaryKind],
  );
  const series = useMemo(() => seriesOf(plan), [plan]);
  const view = useSweep(subject, plan, isPrecise);
  const { points, failures, byteCounts, session } = view;
  const shown = useMemo(
    () => points.filter((point) => !hiddenSeries.includes(point.series.id)),
    [points, hiddenSeries],
  );
  // Its bars are drawn after the curves, in a task of their own.
  const advice = useDeferredValue(
    useMemo(
      () => ({ subject, points: shown, isPartial: view.pendingCount > 0 }),
      [subject, shown, view.pendingCount],
    ),
  );

  return (
    <div className="compare stack">
      {subject.files.map(
        (file) =>
          (file.readings.length > 0 || file.choice) && <LazyReadingPanel key={file.id} file={file} isBrief />,
      )}
      <SweepCard subject={subject} view={view} dictionary={dictionary} />
      <ChartCard subject={subject} series={series} points={shown} byteCounts={byteCounts} />
      <PickedPoints subject={subject} points={points} />
      <Advice {...advice} />
      <ResultsTable
        run={{ subject, points, failures, isPrecise, workerCount: session.workerCount }}
        points={shown}
      />
    </div>
  );
}
