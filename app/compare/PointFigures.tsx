import type { ReactNode } from 'react';
import { formatExactBytes, formatRatio } from '../ui/numbers.ts';
import { describeSpeed, type Point } from './points.ts';

export function PointFigures({ point }: { point: Point }): ReactNode {
  const figures = {
    Ratio: formatRatio(point.plainBytes, point.compressedBytes),
    Size: formatExactBytes(point.compressedBytes),
    Compress: describeSpeed(point, 'encode'),
    Decompress: describeSpeed(point, 'decode'),
  };
  return (
    <dl className="point-figures">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
