import type { Progress } from '../../codecs/core/options.ts';

/** Every core is at work, so each redraw of the page, some 5 ms in all, is taken from the jobs. */
const PUBLISH_INTERVAL_MS = 500;

/** Follows one file's jobs through the pool: how far they have got, and the time that they lost to other files. */
export class JobTracker {
  /** Time for which it had jobs waiting and none running. */
  stalledMs = 0;
  mostRunning = 0;
  private waiting = 0;
  private running = 0;
  private changedAtMs = 0;
  private publishedAtMs = -Infinity;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private progress: Progress = { bytesRead: 0, bytesProcessed: 0, bytesWritten: 0 };
  /** By the jobs' own reports. The coordinator hears of a job only once it and all before it have ended. */
  private doneBytes = 0;
  private readonly onProgress: ((progress: Progress) => void) | undefined;

  constructor(onProgress?: (progress: Progress) => void) {
    this.onProgress = onProgress;
  }

  /** For the reports of a coordinator, or of a worker that codes the file alone. */
  readonly coderReported = (progress: Progress): void => {
    this.progress = progress;
    this.publishSoon();
  };

  jobQueued(): void {
    this.change(1, 0);
  }

  /** Returns the listener for this job's reports. */
  jobStarted(): (doneBytes: number) => void {
    this.change(-1, 1);
    let reportedBytes = 0;
    return (doneBytes) => {
      this.doneBytes += doneBytes - reportedBytes;
      reportedBytes = doneBytes;
      this.publishSoon();
    };
  }

  jobEnded(): void {
    this.change(0, -1);
  }

  /** No progress is reported after this. */
  stop(): void {
    this.publishedAtMs = Infinity;
    clearTimeout(this.timer);
  }

  private publishSoon(): void {
    const waitMs = this.publishedAtMs + PUBLISH_INTERVAL_MS - performance.now();
    if (this.timer !== undefined || waitMs === Infinity) return;
    if (waitMs <= 0) this.publish();
    else this.timer = setTimeout(() => this.publish(), waitMs);
  }

  private publish(): void {
    this.timer = undefined;
    this.publishedAtMs = performance.now();
    const bytesProcessed = Math.max(this.progress.bytesProcessed, this.doneBytes);
    const bytesRead = Math.max(this.progress.bytesRead, bytesProcessed);
    this.onProgress?.({ ...this.progress, bytesRead, bytesProcessed });
  }

  private change(waiting: number, running: number): void {
    const nowMs = performance.now();
    if (this.waiting > 0 && this.running === 0) this.stalledMs += nowMs - this.changedAtMs;
    this.changedAtMs = nowMs;
    this.waiting += waiting;
    this.running += running;
    this.mostRunning = Math.max(this.mostRunning, this.running);
  }
}
