/** Results as Markdown. */
import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { count } from '../../codecs/core/errors.ts';
import { GiB } from '../../codecs/core/limits.ts';
import { root } from '../../scripts/commands.js';
import type { InputFile } from './inputs.ts';
import type { ContenderResult, Job } from './job.ts';
import type { NativeResult } from './native.ts';

export interface JobResult {
  job: Job;
  contenders: ContenderResult[];
  native?: NativeResult;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const best = (values: number[]) => Math.min(...values);
const withCommas = (value: number) => value.toLocaleString('en-US');
const formatSpeed = (speed: number) => speed.toFixed(speed < 10 ? 2 : speed < 100 ? 1 : 0);

export function median(values: number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The first `textColumnCount` columns are aligned left, and the rest right. */
export function markdownTable(headings: string[], rows: string[][], textColumnCount: number): string {
  const escaped = [headings, ...rows].map((row) => row.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = headings.map((_, column) => Math.max(3, ...escaped.map((row) => row[column].length)));
  const rule = widths.map((width, column) => (column < textColumnCount ? '-' : ':').padStart(width, '-'));
  const pad = (cell: string, column: number) =>
    column < textColumnCount ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return [escaped[0], rule, ...escaped.slice(1)].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

function rowsOf({ job, contenders, native }: JobResult, inputBytes: number): string[][] {
  const speedOf = ({ elapsedMs }: ContenderResult, pick = best) =>
    inputBytes / 1000 / sum(elapsedMs.map(pick));
  const peers = contenders.filter(({ isOurs }) => !isOurs);
  const fastestPeer = peers.sort((first, second) => speedOf(second) - speedOf(first)).at(0);
  const row = (name: string, speed: number, medianSpeed: string, bytes: number) => [
    job.name,
    name,
    formatSpeed(speed),
    medianSpeed,
    fastestPeer ? `${(speed / speedOf(fastestPeer)).toFixed(2)}×` : '',
    withCommas(bytes),
    fastestPeer ? `${((100 * bytes) / fastestPeer.compressedBytes).toFixed(2)}%` : '',
  ];
  const rows = contenders.map((each) =>
    row(each.name, speedOf(each), formatSpeed(speedOf(each, median)), each.compressedBytes),
  );
  return native ? [...rows, row(native.name, native.megabytesPerSecond, '', native.compressedBytes)] : rows;
}

function versionOf(packageName: string): string {
  const manifest = readFileSync(path.join(root, 'node_modules', packageName, 'package.json'), 'utf8');
  return `${packageName} ${(JSON.parse(manifest) as { version: string }).version}`;
}

export function describeRaces(results: JobResult[], files: InputFile[]): string {
  const inputBytes = sum(files.map((file) => file.byteCount));
  const headings = ['job', 'engine', 'MB/s', 'median', 'to fastest peer', 'compressed bytes', 'to its size'];
  const packages = new Set(results.flatMap(({ job }) => job.packages));
  return [
    markdownTable(
      headings,
      results.flatMap((result) => rowsOf(result, inputBytes)),
      2,
    ),
    '',
    "- MB/s counts 10⁶ uncompressed bytes on one worker, copies included, from each file's best round.",
    ...results.map(
      ({ job, contenders }) =>
        `- ${job.name}, ${count(contenders[0].elapsedMs[0].length, 'round')}: ${job.method}`,
    ),
    `- Peers: ${[...packages].map(versionOf).join(', ') || 'none'}.`,
  ].join('\n');
}

export function describeSetting(files: InputFile[], browserVersion: string): string {
  const names = files.length <= 12 ? files.map((file) => file.name).join(', ') : count(files.length, 'file');
  const hardware = `${os.cpus()[0]?.model}, ${count(os.availableParallelism(), 'core')}, ${Math.round(os.totalmem() / GiB)} GiB`;
  return [
    `- Input: ${names}; ${withCommas(sum(files.map((file) => file.byteCount)))} bytes.`,
    `- Machine: ${hardware}, ${os.type()} ${os.arch()}, ${browserVersion ? `Chromium ${browserVersion}` : `Node ${process.version}`}.`,
  ].join('\n');
}
