import type { Progress } from '../codecs/core/options.ts';

/** Follows one file's jobs through the pool: how far they have got, and the time that they lost to other files. */
export class JobTracker {
  /** Time for which it had jobs waiting and none running. */
  stalledMs = 0;
  mostRunning = 0;
  private waiting = 0;
  private running = 0;
  private changedAtMs = 0;
  private progress: Progress = { bytesRead: 0, bytesProcessed: 0, bytesWritten: 0 };
  /** By the jobs' own reports. The coordinator hears of a job only once it and all before it have ended. */
  private doneBytes = 0;
  private readonly onProgress: ((progress: Progress) => void) | undefined;

  constructor(onProgress?: (progress: Progress) => void) {
    this.onProgress = onProgress;
  }

  readonly coordinatorReported = (progress: Progress): void => {
    this.progress = progress;
    this.publish();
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
      this.publish();
    };
  }

  jobEnded(): void {
    this.change(0, -1);
  }

  private publish(): void {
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
