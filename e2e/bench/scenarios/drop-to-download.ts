/** From choosing a file until its zstd level 3 result can be downloaded, against a bare `compress` call in a worker. */
import type { Scenario } from '../scenario.ts';
import { describeThreadTimes } from '../thread-times.ts';
import { DEFAULT_ROUNDS, joinInputs, timeInApp, timeInMemory } from '../timing.ts';

export const scenario: Scenario = (context) =>
  context.withPage(async (page) => {
    const { rounds = DEFAULT_ROUNDS } = context;
    const input = joinInputs(context);
    const testCase = { format: 'zstd', level: 3, direction: 'encode' } as const;
    const [bareMs] = await timeInMemory(page, input, testCase, ['compress'], rounds);
    const rows = [{ measure: 'the bare compress call', value: `${Math.round(bareMs)} ms` }];
    await page.goto('./', { waitUntil: 'networkidle' });
    for (const [workerCount, measure] of [
      [2, 'on two workers'],
      [1, 'on one worker'],
    ] as const) {
      const { elapsedMs, threadTimes } = await timeInApp(page, input, workerCount, rounds);
      rows.push(
        {
          measure,
          value: `${Math.round(elapsedMs)} ms, ${(elapsedMs / bareMs).toFixed(2)}× the bare call`,
        },
        { measure: `${measure}: processor time`, value: describeThreadTimes(threadTimes) },
      );
    }
    return rows;
  });
