import { useDeferredValue, useRef, type ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { useElementSize } from '../ui/element-size.ts';
import { Legend } from '../ui/Legend.tsx';
import { formatBytes } from '../ui/numbers.ts';
import { AXIS, CHART_TEXT, GRID, TOOLTIP } from '../views/chart-theme.ts';
import { isTooClose, rankJourneys, type Journey } from './advice.ts';
import { PictureButtons } from './PictureButtons.tsx';
import { pointLabel, type Point } from './points.ts';
import { useCompareSettings } from './settings.ts';
import type { Subject } from './subject.ts';
import { useInView } from './use-in-view.ts';

const BAR_COUNT = 7;
const ROW_HEIGHT = 30;
const STAGES = [
  { key: 'encodeMs', label: 'Compress', colour: 'var(--accent)' },
  { key: 'sendMs', label: 'Send', colour: 'var(--border-strong)' },
  { key: 'decodeMs', label: 'Decompress', colour: 'var(--text)' },
] as const;

const nameOf = ({ point }: Journey<Point>): string => (point ? pointLabel(point) : 'No compression');

/** These times come from looped passes, so fractions of a millisecond are real. */
function formatTime(elapsedMs: number): string {
  const [value, unit] = elapsedMs >= 999.5 ? [elapsedMs / 1000, 's'] : [elapsedMs, 'ms'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

interface TransferAnswerProps {
  subject: Subject;
  points: readonly Point[];
  isPartial: boolean;
}

export function TransferAnswer({ subject, points, isPartial }: TransferAnswerProps): ReactNode {
  const { link, compressed } = useCompareSettings();
  const container = useRef<HTMLDivElement>(null);
  const [watchSize, { width }] = useElementSize();
  const [watchView, isInView] = useInView();
  // Bars that nobody sees are not worth the processor time that they would take from a sweep.
  const isDrawn = useDeferredValue(width > 0 && (isInView || !isPartial));
  const { totalBytes, sliceCount } = subject;
  const ranked = rankJourneys(points, {
    linkMbits: link,
    isCompressedOnce: compressed === 'once',
    totalBytes,
  });
  const [winner, runnerUp] = ranked;
  const plain = ranked.find(({ point }) => !point) ?? winner;
  const bars = ranked
    .filter(
      (journey) => journey === ranked.find(({ point }) => point?.series.id === journey.point?.series.id),
    )
    .filter((journey, index) => index < BAR_COUNT || journey === plain)
    .map((journey) => ({
      ...journey,
      point: undefined,
      name: nameOf(journey),
      total: formatTime(journey.totalMs),
    }));
  const note =
    `The best level of each codec for ${formatBytes(totalBytes)} at ${link} Mbit/s` +
    `${sliceCount > 0 ? ', scaled up from the sample' : ''}. The stages follow one another` +
    `${compressed === 'once' ? ', and compression is done beforehand' : ''}.`;
  return (
    <div ref={container} className="stack transfer">
      <p className="verdict">
        <strong>{nameOf(winner)}</strong> wins: {formatTime(winner.totalMs)} in all
        {winner !== plain && `, against ${formatTime(plain.totalMs)} uncompressed`}.{' '}
        {isTooClose(winner, runnerUp) && (
          <span className="help">{nameOf(runnerUp)} is within the timings’ spread of it.</span>
        )}
      </p>
      <div ref={watchSize} style={{ height: ROW_HEIGHT * (bars.length + 1) }}>
        <div ref={watchView} style={{ height: '100%' }}>
          {isDrawn && (
            <BarChart
              layout="vertical"
              width={width}
              height={ROW_HEIGHT * (bars.length + 1)}
              data={bars}
              barSize={14}
              title="Total time"
            >
              <CartesianGrid {...GRID} horizontal={false} />
              <XAxis
                {...AXIS}
                type="number"
                height={24}
                tickCount={width < 500 ? 3 : 5}
                interval={0}
                tickFormatter={formatTime}
              />
              <YAxis
                {...AXIS}
                type="category"
                dataKey="name"
                width={Math.min(190, 0.38 * width)}
                interval={0}
                tick={{ ...CHART_TEXT, fill: 'var(--text)' }}
              />
              <YAxis
                {...AXIS}
                yAxisId="total"
                orientation="right"
                type="category"
                dataKey="total"
                axisLine={false}
                interval={0}
              />
              <Tooltip
                {...TOOLTIP}
                itemStyle={{ color: 'var(--text)' }}
                itemSorter={() => 0}
                formatter={(value) => formatTime(Number(value))}
              />
              {STAGES.map(({ key, label, colour }) => (
                <Bar
                  key={key}
                  dataKey={key}
                  name={label}
                  stackId="time"
                  fill={colour}
                  isAnimationActive={false}
                />
              ))}
            </BarChart>
          )}
        </div>
      </div>
      <div className="row wrap">
        <div className="grow">
          <Legend items={STAGES} />
        </div>
        <PictureButtons
          container={container}
          subject={subject}
          caption={{ title: 'Total time', legend: STAGES, notes: [note] }}
        />
      </div>
      <p className="help">{note}</p>
    </div>
  );
}
