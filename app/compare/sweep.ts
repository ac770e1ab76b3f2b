/** Works through a plan on one input, and keeps every result for as long as that input is compared. */
import { summarise } from '../../workers/compare/timing.ts';
import { toError } from '../../workers/pool/errors.ts';
import type { MeasureResult } from '../../workers/tasks/compare.ts';
import type { Step } from './plan.ts';
import { isNoisy, type Failure, type Point } from './points.ts';

/** For the time left: what a point is taken to cost before any is known, and how that grows from level to level. */
const FIRST_GUESS_MS = 250;
const GROWTH_PER_LEVEL = 1.2;
/** A point that needs only this share of the budget is always measured, so that a slow machine still gets curves. */
const LEAST_ALLOWANCE = 0.03;
/** The same for a format's default level, which is the one that people compare against. */
const LEAST_DEFAULT_ALLOWANCE = 0.08;
/** A noisy point that took less than this is timed once more. */
const LONGEST_STEADIED_MS = 400;

export interface SweepHost {
  /** Undefined if the point does not fit `budgetMs`. */
  measure(step: Step, budgetMs: number | undefined, signal: AbortSignal): Promise<MeasureResult | undefined>;
  concurrency(): number;
  /** Every point is timed once before any is timed again, and its samples are pooled. */
  rounds: number;
  /** How long the optional points may make the first round. */
  budgetMs: number;
  /** Points that start this soon compete with the page's first drawing and with the compiler, so they are redone last. */
  openingMs: number;
  onChange(): void;
}

export interface SweepResults {
  points: Point[];
  failures: Failure[];
  /** Optional points for which there was no time. */
  skippedCount: number;
  pendingCount: number;
  isRunning: boolean;
  byteCounts?: number[];
}

interface Job {
  startMs: number;
  wasHidden: boolean;
  controller: AbortController;
}

function pooled(earlier: Point, latest: Point): Point {
  const [encode, decode] = (['encode', 'decode'] as const).map((direction) =>
    summarise(
      [...earlier[direction].samplesMs, ...latest[direction].samplesMs],
      latest[direction].passesPerSample,
    ),
  );
  return {
    ...latest,
    encode,
    decode,
    rounds: earlier.rounds + 1,
    wasHidden: earlier.wasHidden || latest.wasHidden,
  };
}

export class Sweep {
  private readonly host: SweepHost;
  private plan: readonly Step[] = [];
  private readonly outcomes = new Map<string, Point | Failure | 'skipped'>();
  private readonly costsMs = new Map<string, number>();
  private readonly jobs = new Map<string, Job>();
  /** Points whose first timing is in doubt, and is replaced once all the others are done. */
  private readonly doubtedKeys = new Set<string>();
  private openingEndMs: number | undefined;
  private byteCounts: number[] | undefined;
  private isActive = false;
  private isHidden = false;
  private startMs = 0;

  constructor(host: SweepHost) {
    this.host = host;
  }

  /** Jobs that the new plan still wants run on. */
  setPlan(plan: readonly Step[]): void {
    this.plan = plan;
    for (const key of this.jobs.keys()) if (!plan.some((step) => step.candidate.key === key)) this.abort(key);
    this.host.onChange();
  }

  start(): void {
    this.isActive = true;
    this.startMs = performance.now();
    this.openingEndMs ??= this.startMs + this.host.openingMs;
    this.pump();
  }

  stop(): void {
    this.isActive = false;
    for (const key of this.jobs.keys()) this.abort(key);
    this.host.onChange();
  }

  restart(): void {
    this.stop();
    this.outcomes.clear();
    this.doubtedKeys.clear();
    this.start();
  }

  /** Browsers slow hidden tabs down. What is timed in one is marked, and timed again once the tab is back. */
  setHidden(isHidden: boolean): void {
    this.isHidden = isHidden;
    if (isHidden) for (const job of this.jobs.values()) job.wasHidden = true;
    else this.pump();
  }

  results(): SweepResults {
    const outcomes = this.plan.map(({ candidate }) => this.outcomes.get(candidate.key));
    const finished = outcomes.filter((outcome) => typeof outcome === 'object');
    const pendingCount = this.pending().length;
    return {
      points: finished.filter((outcome): outcome is Point => !('reason' in outcome)),
      failures: finished.filter((outcome) => 'reason' in outcome),
      skippedCount: this.plan.filter((step, index) => step.isOptional && outcomes[index] === 'skipped')
        .length,
      pendingCount,
      isRunning: this.isActive && pendingCount > 0,
      byteCounts: this.byteCounts,
    };
  }

  /** An estimate, from what the nearest level of each series took. */
  progress(): { leftMs: number; fraction: number } {
    const elapsedMs = performance.now() - this.startMs;
    const pending = this.pending();
    const { rounds, budgetMs } = this.host;
    const isSure = (step: Step): boolean => !step.isOptional || this.outcomes.has(step.candidate.key);
    const sure = pending
      .filter(isSure)
      .flatMap((step) => new Array<Step>(rounds - this.roundsDone(step)).fill(step));
    const optionalMs = this.estimateMs(pending.filter((step) => !isSure(step)));
    const sureMs = this.estimateMs(sure);
    const leftMs =
      sureMs + rounds * Math.max(0, Math.min(optionalMs, budgetMs - elapsedMs - sureMs / rounds));
    return { leftMs, fraction: elapsedMs / (elapsedMs + Math.max(leftMs, FIRST_GUESS_MS)) };
  }

  private pending(): Step[] {
    const steps = this.plan.filter(({ candidate, isOptional }) => {
      const outcome = this.outcomes.get(candidate.key);
      if (typeof outcome !== 'object') return outcome === undefined || !isOptional;
      return 'rounds' in outcome && this.roundsDone(outcome) < this.host.rounds;
    });
    const turnOf = (step: Step): number =>
      this.doubtedKeys.has(step.candidate.key) ? 1 : this.roundsDone(step);
    return steps.sort((first, second) => turnOf(first) - turnOf(second));
  }

  /** Rounds that were timed in a hidden tab stop counting when the tab is back, and a doubted one never counts. */
  private roundsDone({ candidate }: Step): number {
    const outcome = this.outcomes.get(candidate.key);
    if (typeof outcome !== 'object' || 'reason' in outcome || this.doubtedKeys.has(candidate.key)) return 0;
    return outcome.wasHidden && !this.isHidden ? 0 : outcome.rounds;
  }

  /** The cost of the nearest faster level of the same series that has been measured. */
  private precedent({ series, level }: Step): { costMs: number; levelsApart: number } | undefined {
    const known = this.plan.findLast(
      (step) => step.series.id === series.id && step.level <= level && this.costsMs.has(step.candidate.key),
    );
    const costMs = known && this.costsMs.get(known.candidate.key);
    if (!known || costMs === undefined) return undefined;
    return { costMs, levelsApart: series.levels.indexOf(level) - series.levels.indexOf(known.level) };
  }

  private estimateMs(steps: readonly Step[]): number {
    const costs = [...this.costsMs.values()].sort((first, second) => first - second);
    const typicalMs = costs[costs.length >> 1] ?? FIRST_GUESS_MS;
    let totalMs = 0;
    for (const step of steps) {
      const { costMs, levelsApart } = this.precedent(step) ?? { costMs: typicalMs, levelsApart: 0 };
      const spentMs = performance.now() - (this.jobs.get(step.candidate.key)?.startMs ?? Infinity);
      totalMs += Math.max(
        costMs * GROWTH_PER_LEVEL ** levelsApart - Math.max(0, spentMs),
        FIRST_GUESS_MS / 2,
      );
    }
    return totalMs / Math.max(1, Math.min(steps.length, this.host.concurrency()));
  }

  /** How long an optional point may take. Once a level is left out, so are the slower ones of its series. */
  private allowanceMs({ series, level }: Step, pending: readonly Step[]): number {
    const faster = this.plan.filter((step) => step.series.id === series.id && step.level < level);
    if (faster.some(({ candidate }) => this.outcomes.get(candidate.key) === 'skipped')) return 0;
    const { budgetMs } = this.host;
    const leftMs = this.startMs + budgetMs - performance.now();
    const requiredMs = this.estimateMs(pending.filter((step) => !step.isOptional));
    const share = level === series.format.levels.named.default ? LEAST_DEFAULT_ALLOWANCE : LEAST_ALLOWANCE;
    return Math.max(leftMs - requiredMs, share * budgetMs);
  }

  private pump(): void {
    const pending = this.isActive ? this.pending() : [];
    for (const step of pending) {
      const { key } = step.candidate;
      if (this.jobs.size >= this.host.concurrency()) break;
      if (this.jobs.has(key)) continue;
      if (!step.isOptional || this.outcomes.has(key)) {
        void this.run(step, undefined);
        continue;
      }
      const budgetMs = this.allowanceMs(step, pending);
      if (budgetMs > (this.precedent(step)?.costMs ?? 0)) void this.run(step, budgetMs);
      else this.outcomes.set(key, 'skipped');
    }
    this.host.onChange();
  }

  private async run(step: Step, budgetMs: number | undefined): Promise<void> {
    const { key } = step.candidate;
    const job = { startMs: performance.now(), wasHidden: this.isHidden, controller: new AbortController() };
    const { signal } = job.controller;
    this.jobs.set(key, job);
    const result = await this.host.measure(step, budgetMs, signal).catch(toError);
    if (signal.aborted) return;
    this.jobs.delete(key);
    if (result instanceof Error) {
      this.outcomes.set(key, { ...step, reason: result.message });
    } else if (result) {
      const { byteCounts, ...measurement } = result;
      this.byteCounts ??= byteCounts;
      const point = { ...step, ...measurement, wasHidden: job.wasHidden, rounds: 1 };
      const isFirstTiming = !this.outcomes.has(key);
      const earlier = this.roundsDone(step) > 0 ? (this.outcomes.get(key) as Point) : undefined;
      this.outcomes.set(key, earlier ? pooled(earlier, point) : point);
      const costMs = performance.now() - job.startMs;
      const isWorthSteadying = costMs < LONGEST_STEADIED_MS && [point.encode, point.decode].some(isNoisy);
      const isDoubted = job.startMs < this.openingEndMs! || (isWorthSteadying && this.host.rounds === 1);
      if (isDoubted && isFirstTiming) this.doubtedKeys.add(key);
      else this.doubtedKeys.delete(key);
      this.costsMs.set(key, costMs);
    } else {
      this.outcomes.set(key, 'skipped');
    }
    this.pump();
  }

  private abort(key: string): void {
    this.jobs.get(key)?.controller.abort();
    this.jobs.delete(key);
  }
}
