/**
 * One file on two workers against one; the inputs are joined. In the codec, the file is in memory and the output is not
 * stored. In the app, the time runs from choosing the file until its result can be downloaded.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { compress } from '../../../codecs/index.ts';
import type { Case } from '../browser/in-memory.ts';
import type { Scenario, ScenarioRow } from '../scenario.ts';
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
      const [aloneMs, togetherMs] = await timeInMemory(page, input, testCase, ['alone', 'together'], rounds);
      rows.push({ measure: `${name}, in the codec`, value: describeGain(aloneMs, togetherMs) });
      await page.goto(`./#screen=compress&format=${format}&level=${level}`, { waitUntil: 'networkidle' });
      const twoMs = await timeInApp(page, input, 2, rounds);
      rows.push({
        measure: `${name}, in the app`,
        value: describeGain(await timeInApp(page, input, 1, rounds), twoMs),
      });
      console.error(`Timed ${name}`);
    });
  }
  return rows;
};
