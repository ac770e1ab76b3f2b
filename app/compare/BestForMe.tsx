import { useState, type ReactNode } from 'react';
import { Field } from '../ui/Field.tsx';
import { formatBytes, formatCount, formatPercent, formatRatio } from '../ui/numbers.ts';
import { Segmented } from '../ui/Segmented.tsx';
import { fastestUnder, smallestAbove } from './advice.ts';
import { Marker } from './Marker.tsx';
import { describeSpeed, DIRECTION_NAMES, pointLabel, ratioOf, type Point } from './points.ts';
import {
  changeCompareSettings,
  CHOICES,
  LARGEST_AMOUNT,
  parseAmount,
  SMALLEST_AMOUNT,
  useCompareSettings,
} from './settings.ts';
import type { Subject } from './subject.ts';
import { TransferAnswer } from './TransferAnswer.tsx';
import { togglePick } from './view-state.ts';

const RUNNER_UP_COUNT = 4;
const GOALS = [
  { value: 'transfer', label: 'Quickest transfer' },
  { value: 'smallest', label: 'Smallest' },
  { value: 'fastest', label: 'Fastest' },
] as const;
const COMPRESSED = [
  { value: 'always', label: 'Every time' },
  { value: 'once', label: 'Once, beforehand' },
] as const;
const DIRECTIONS = CHOICES.direction.map((value) => ({ value, label: DIRECTION_NAMES[value] }));

interface BestForMeProps {
  subject: Subject;
  points: readonly Point[];
  isPartial: boolean;
}

export function BestForMe({ subject, points, isPartial }: BestForMeProps): ReactNode {
  const { goal, compressed, direction, size } = useCompareSettings();
  return (
    <section className="card" aria-label="Best for me">
      <div className="card-heading">
        <h2 className="grow">Best for me</h2>
        <Segmented
          label="Goal"
          value={goal}
          choices={GOALS}
          onChange={(goal) => changeCompareSettings({ goal })}
        />
      </div>
      <div className="advice">
        <div className="stack">
          {goal === 'transfer' && (
            <Amount
              name="link"
              label="Link speed (Mbit/s)"
              help="Mobile is about 10, broadband 100, a data centre 10,000."
            />
          )}
          {goal === 'smallest' && <Amount name="speed" label="At least this fast (MB/s)" />}
          {goal === 'fastest' && (
            <Amount
              name="size"
              label="At most this size (% of the input)"
              help={`That is ${formatBytes((subject.totalBytes * size) / 100)} of ${formatBytes(subject.totalBytes)}.`}
            />
          )}
          <div className="field">
            <strong>{goal === 'transfer' ? 'The data is compressed' : 'The speed that matters'}</strong>
            {goal === 'transfer' ? (
              <Segmented
                label="The data is compressed"
                value={compressed}
                choices={COMPRESSED}
                onChange={(compressed) => changeCompareSettings({ compressed })}
              />
            ) : (
              <Segmented
                label="The speed that matters"
                value={direction}
                choices={DIRECTIONS}
                onChange={(direction) => changeCompareSettings({ direction })}
              />
            )}
          </div>
          <p className="help">
            Chosen from the {formatCount(points.length)} points on show{isPartial && ' so far'}. Hide a codec
            in the legend to rule it out.
          </p>
        </div>
        {points.length > 0 &&
          (goal === 'transfer' ? (
            <TransferAnswer subject={subject} points={points} isPartial={isPartial} />
          ) : (
            <LimitAnswer points={points} />
          ))}
      </div>
    </section>
  );
}

function Amount({
  name,
  label,
  help,
}: {
  name: 'link' | 'speed' | 'size';
  label: string;
  help?: string;
}): ReactNode {
  const value = useCompareSettings((settings) => settings[name]);
  const [draft, setDraft] = useState<string>();
  const isInvalid = draft !== undefined && parseAmount(draft) === undefined;
  return (
    <Field
      label={label}
      help={isInvalid ? `Enter a number from ${SMALLEST_AMOUNT} to ${formatCount(LARGEST_AMOUNT)}.` : help}
    >
      {(control) => (
        <input
          {...control}
          type="text"
          inputMode="decimal"
          value={draft ?? value}
          aria-invalid={isInvalid}
          onBlur={() => setDraft(undefined)}
          onChange={({ target }) => {
            setDraft(target.value);
            changeCompareSettings({ [name]: parseAmount(target.value) ?? value });
          }}
        />
      )}
    </Field>
  );
}

function LimitAnswer({ points }: { points: readonly Point[] }): ReactNode {
  const { goal, direction, speed, size } = useCompareSettings();
  const isSmallest = goal === 'smallest';
  const ranked = isSmallest ? smallestAbove(points, direction, speed) : fastestUnder(points, direction, size);
  const verb = direction === 'encode' ? 'compress' : 'decompress';
  const describe = (point: Point): string =>
    `${formatRatio(point.plainBytes, point.compressedBytes)} (${formatPercent(1 / ratioOf(point))}) at ${describeSpeed(point, direction)}`;
  if (ranked.length === 0) {
    const [nearest] = isSmallest
      ? fastestUnder(points, direction, Infinity)
      : smallestAbove(points, direction, 0);
    return (
      <p className="verdict">
        Nothing here is that {isSmallest ? 'fast' : 'small'}. The nearest is {pointLabel(nearest)}:{' '}
        {describe(nearest)}.
      </p>
    );
  }
  return (
    <div className="stack">
      <p className="verdict">
        <strong>{pointLabel(ranked[0])}</strong> is the{' '}
        {isSmallest
          ? `smallest that can ${verb} at ${speed} MB/s`
          : `fastest to ${verb} within ${size}% of the input`}
        .
      </p>
      <ol className="ranking">
        {ranked.slice(0, 1 + RUNNER_UP_COUNT).map((point) => (
          <li key={point.candidate.key}>
            <button className="row wrap" onClick={() => togglePick(point.candidate.key)}>
              <Marker series={point.series} />
              <span>{pointLabel(point)}</span>
              <span className="help">{describe(point)}</span>
            </button>
          </li>
        ))}
      </ol>
    </div>
  );
}
