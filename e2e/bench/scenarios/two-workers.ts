/**
 * One file on two workers against one; the inputs are joined. In the codec, the file is in memory and the output is not
 * stored. In the app, the time runs from choosing the file until its result can be downloaded. The ceiling is what
 * two workers gain when each codes a whole copy of the file, and so they share no work.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { compress } from '../../../codecs/index.ts';
import type { Case } from '../browser/in-memory.ts';
import type { Scenario, ScenarioRow } from '../scenario.ts';
import { describeThreadTimes } from '../thread-times.ts';
import { DEFAULT_ROUNDS, joinInputs, timeInApp, timeInMemory } from '../timing.ts';

const CASES: Case[] = [
  { format: 'zstd', level: 9, direction: 'encode' },
  { format: 'bzip2', level: 9, direction: 'encode' },
  { format: 'bzip2', level: 9, direction: 'decode' },
];

function describeGain(oneMs: number, twoMs: number): string {
  return `${(oneMs / twoMs).toFixed(2)}× (${Math.round(oneMs)} ms on one, ${Math.round(twoMs)} ms on two)`;
}

export const scenario: Scenario = async (context) => {
  const { rounds = DEFAULT_ROUNDS, withPage } = context;
  const joinedPath = joinInputs(context);
  const rows: ScenarioRow[] = [];
  for (const testCase of CASES) {
    const { format, level, direction } = testCase;
    const name = `${format} level ${level} ${direction}`;
    const input = direction === 'encode' ? joinedPath : `${joinedPath}.${format}`;
    if (direction === 'decode')
      writeFileSync(input, await compress(format, readFileSync(joinedPath), { level }));
    await withPage(async (page) => {
      const ways = ['alone', 'together', 'twiceAlone'] as const;
      const [aloneMs, togetherMs, twiceMs] = await timeInMemory(page, input, testCase, ways, rounds);
      await page.goto(`./#screen=compress&format=${format}&level=${level}`, { waitUntil: 'networkidle' });
      const two = await timeInApp(page, input, 2, rounds);
      const one = await timeInApp(page, input, 1, rounds);
      rows.push(
        { measure: `${name}, the machine's ceiling`, value: describeGain(aloneMs, twiceMs / 2) },
        { measure: `${name}, in the codec`, value: describeGain(aloneMs, togetherMs) },
        { measure: `${name}, in the app`, value: describeGain(one.elapsedMs, two.elapsedMs) },
        { measure: `${name}, processor time on one`, value: describeThreadTimes(one.threadTimes) },
        { measure: `${name}, processor time on two`, value: describeThreadTimes(two.threadTimes) },
      );
      console.error(`Timed ${name}`);
    });
  }
  return rows;
};
