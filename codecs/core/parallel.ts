/**
 * The contract for spreading one file over several workers. A coordinator cuts the work into jobs that carry their own
 * overlap, and joins their results in order. Its output, and the error for a damaged file, must be exactly those of the
 * format's ordinary coder, whatever the number of workers.
 */
import type { Coding } from './coding.ts';
import { CodecError } from './errors.ts';
import type { Settings } from './options.ts';

/** A file that any worker can read any part of. */
export interface ByteSource {
  readonly size: number;
  /**
   * The bytes from `start` up to `end`, or up to the end of the file. They last until the `ParallelCoder` method that
   * read them ends. A coordinator that needs them only `'until-next-read'` says so, which saves it new memory.
   */
  read(start: number, end: number, lifetime?: 'until-next-read'): Promise<Uint8Array>;
}

/** Plain data, so that it can cross between workers. The buffer of `bytes` is transferred; it may be a pooled one. */
export interface JobResult {
  bytes: Uint8Array<ArrayBuffer>;
}

export interface Coordination<Job, Result> {
  source: ByteSource;
  /** The coordinator reports through its `onNotice`; the caller applies `maxOutputSize` and `signal`. */
  settings: Settings;
  /** For deciding how many jobs to keep under way. It must not change the output. */
  workerCount: number;
  /** Runs `work` on some worker. A job is plain data, and names its input by position. */
  run(job: Job): Promise<Result>;
  /** How far into the file jobs have been handed out, and how much of it they have finished. */
  report(bytesRead: number, bytesProcessed: number): void;
}

/** A job's result on its way back to content, which must be the file's bytes from `start` up to `end`. */
export interface Restoration {
  start: number;
  end: number;
  /** Its input is complete. */
  decoding: Coding;
}

export interface ParallelCoder<Job = unknown, Result extends JobResult = JobResult> {
  /** False where the ordinary coder should run instead, such as for a file of one block. */
  isWorthwhile(source: ByteSource, settings: Settings): Promise<boolean>;
  /** Yields the output in order, in borrowed chunks. */
  coordinate(coordination: Coordination<Job, Result>): AsyncGenerator<Uint8Array, void>;
  /** The part of the file that a job is likely to read, which is read for it once, in order and ahead of need. */
  inputOf?(job: Job): { start: number; end: number };
  /** A job that takes long may `report` how many of its own input bytes it has done so far. */
  work(
    job: Job,
    source: ByteSource,
    settings: Settings,
    report?: (doneBytes: number) => void,
  ): Promise<Result>;
  /**
   * Lets an encoder's job be verified on the worker that made it: decodes `result` with the format's real decoder,
   * taking any history from `source`. Without this, or where it gives undefined, the joined output is
   * decoded afterwards.
   */
  restore?(
    job: Job,
    result: Result,
    source: ByteSource,
    settings: Settings,
  ): Promise<Restoration | undefined>;
}

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

/** Like `source.read`, for a range that lies within the file's size. */
export async function readExactly(
  source: ByteSource,
  start: number,
  end: number,
  lifetime?: 'until-next-read',
): Promise<Uint8Array> {
  const bytes = await source.read(start, end, lifetime);
  if (bytes.length === end - start) return bytes;
  const reason = `The file was ${source.size} bytes long, but now ends early. It may have changed while it was read`;
  throw new CodecError('truncated', reason, (start + bytes.length) * 8);
}

/** Ranges of `jobBytes` that cover the file. An empty file has one. */
export function* cutEvenly(
  sizeBytes: number,
  jobBytes: number,
): Generator<{ start: number; end: number }, void> {
  for (let start = 0; start === 0 || start < sizeBytes; start += jobBytes) {
    yield { start, end: Math.min(sizeBytes, start + jobBytes) };
  }
}

/** Keeps up to `mostUnderWay` jobs running, and yields each with its result in the order of the jobs. */
export async function* inOrder<Job, Result>(
  jobs: AsyncIterable<Job> | Iterable<Job>,
  run: (job: Job) => Promise<Result>,
  mostUnderWay: number,
): AsyncGenerator<{ job: Job; result: Result }, void> {
  const underWay: Promise<{ job: Job; result: Result }>[] = [];
  for await (const job of jobs) {
    // The next job starts before the caller gets the oldest result, so that no worker waits while that is stored.
    const oldest = underWay.length >= mostUnderWay ? await underWay.shift() : undefined;
    const outcome = run(job).then((result) => ({ job, result }));
    // A failure is thrown when its turn comes, and not at all if the caller has stopped by then.
    outcome.catch(() => undefined);
    underWay.push(outcome);
    if (oldest) yield oldest;
  }
  for (let outcome = underWay.shift(); outcome; outcome = underWay.shift()) yield await outcome;
}
