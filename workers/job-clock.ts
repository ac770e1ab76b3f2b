/** Follows one file's jobs through the pool, so that time lost to other files is not counted against it. */
export class JobClock {
  /** Time for which it had jobs waiting and none running. */
  stalledMs = 0;
  mostRunning = 0;
  private waiting = 0;
  private running = 0;
  private changedAtMs = 0;

  jobQueued(): void {
    this.change(1, 0);
  }

  jobStarted(): void {
    this.change(-1, 1);
  }

  jobEnded(): void {
    this.change(0, -1);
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
