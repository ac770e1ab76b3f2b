/** A sweep as JSON and as CSV, with what is needed to judge and repeat it. */
import { PACKAGE_VERSIONS } from '../../codecs/libraries/compiled/versions.ts';
import { version as ownVersion } from '../../package.json';
import { EFFORTS, TICKS_PER_SAMPLE } from '../../workers/compare/timing.ts';
import { CORE_COUNT } from '../../workers/pool/pool.ts';
import type { CsvRow } from '../views/csv.ts';
import type { Step } from './plan.ts';
import { isNoisy, NOISY_SPREAD, ratioOf, speedOf, type Failure, type Point } from './points.ts';
import { describeOptions } from './series.ts';
import { describeSubject, type Subject } from './subject.ts';

export const SPEED_CAVEAT = "Speeds are this browser's, not a native build's.";

const withVersion = (name: keyof typeof PACKAGE_VERSIONS): string => `${name} ${PACKAGE_VERSIONS[name]}`;

const ENGINE_VERSIONS: Record<string, string> = {
  Bitlens: `bitlens ${ownVersion}`,
  libzstd: withVersion('@bokuweb/zstd-wasm'),
  liblzma: withVersion('node-liblzma'),
  'brotli-wasm': withVersion('brotli-wasm'),
  CompressionStream: 'built into the browser',
};

export interface Run {
  subject: Subject;
  points: readonly Point[];
  failures: readonly Failure[];
  isPrecise: boolean;
  workerCount: number;
}

export function methodOf({ isPrecise, workerCount }: Pick<Run, 'isPrecise' | 'workerCount'>): string[] {
  const { warmUpMs, sampleMs, fewestSamples, mostSamples, rounds } =
    EFFORTS[isPrecise ? 'precise' : 'normal'];
  return [
    `${SPEED_CAVEAT} They are in MB/s (1,000,000 bytes) of uncompressed data, on one thread.`,
    'The timed call takes data that is already in memory, runs the codec, and copies its output into a buffer that is reused. Loading the codec, reading the file and allocating the result are left out; what a codec allocates for itself counts.',
    `After a warm-up of at least one pass and ${warmUpMs} ms, ${fewestSamples} to ${mostSamples} samples are timed in a worker. Each repeats the pass until it lasts at least ${sampleMs} ms and ${TICKS_PER_SAMPLE} timer ticks.`,
    `A speed is the median. Its ± is half the distance between the quartiles, and over ${100 * NOISY_SPREAD}% is marked as noisy. It shows how steady this run was, not how far another may differ.`,
    workerCount > 1
      ? `Up to ${workerCount} points were timed at once, and share the processor and its caches.`
      : `Points were timed one at a time${rounds > 1 ? `, in up to ${rounds} rounds whose samples are pooled` : ''}.`,
    'The first few points, and outside precise mode the quick ones that were noisy, were timed again at the end. The later timing stands.',
    'Every output is decoded by the engine that made it and compared with the input. Sizes include headers and checksums, but no dictionary.',
    "Formats run with their default options. Bitlens's zstd writes and verifies a checksum, which libzstd here does not. An engine written as a / b compresses with a and decompresses with b.",
  ];
}

const rounded = (value: number): number => Number(value.toPrecision(5));

function identify({ series, level, candidate }: Step): Record<string, CsvRow[number]> {
  return {
    format: series.format.id,
    engine: series.engineName,
    engineVersion: series.engineName
      .split(' / ')
      .map((name) => ENGINE_VERSIONS[name] ?? name)
      .join(' / '),
    level: series.hasLevels ? level : undefined,
    options: describeOptions({ ...candidate.options, level: undefined }),
  };
}

function figuresOf(point: Point): Record<string, CsvRow[number]> {
  return {
    inputBytes: point.plainBytes,
    compressedBytes: point.compressedBytes,
    ratio: rounded(ratioOf(point)),
    compressMBps: rounded(speedOf(point, 'encode')),
    compressSpread: rounded(point.encode.spread),
    compressNoisy: isNoisy(point.encode),
    decompressMBps: rounded(speedOf(point, 'decode')),
    decompressSpread: rounded(point.decode.spread),
    decompressNoisy: isNoisy(point.decode),
    rounds: point.rounds,
    hiddenTab: point.wasHidden,
  };
}

export function reportAsJson(run: Run): string {
  const { subject, points, failures, isPrecise, workerCount } = run;
  const report = {
    exportedAt: new Date().toISOString(),
    browser: navigator.userAgent,
    cores: CORE_COUNT,
    workers: workerCount,
    precise: isPrecise,
    engines: ENGINE_VERSIONS,
    method: methodOf(run),
    input: {
      files: subject.files.map(({ name, blob }) => ({ name, bytes: blob.size })),
      description: describeSubject(subject),
      measuredBytes: subject.measuredBytes,
      pageBytes: subject.input.pageBytes,
    },
    points: points.map((point) => ({
      ...identify(point),
      ...figuresOf(point),
      compressSamplesMs: point.encode.samplesMs.map(rounded),
      decompressSamplesMs: point.decode.samplesMs.map(rounded),
    })),
    failures: failures.map((failure) => ({ ...identify(failure), failure: failure.reason })),
  };
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

/** One plain table. The setting is repeated in every row, so that rows of several exports can be mixed. */
export function reportAsRows(run: Run): CsvRow[] {
  const { subject, points, failures } = run;
  const setting = {
    input: `${subject.title}: ${describeSubject(subject)}`,
    browser: navigator.userAgent,
    method: methodOf(run).join(' '),
  };
  const records: Record<string, CsvRow[number]>[] = [
    ...points.map((point) => ({ ...identify(point), ...figuresOf(point), failure: '', ...setting })),
    ...failures.map((failure) => ({ ...identify(failure), failure: failure.reason, ...setting })),
  ];
  const columns = Object.keys(records[0] ?? {});
  return [columns, ...records.map((record) => columns.map((column) => record[column]))];
}
