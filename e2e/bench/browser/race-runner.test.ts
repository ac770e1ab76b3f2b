import { describe, expect, it } from 'vitest';
import { splitEvery } from '../job.ts';
import { RaceRunner } from './race-runner.ts';

const files = [{ name: 'five', bytes: Uint8Array.of(1, 2, 3, 4, 5) }];
const padded = (data) => Uint8Array.of(...data, 0);
const unpadded = (data) => data.slice(0, -1);

async function prepared(race) {
  const runner = new RaceRunner(race);
  await runner.prepare(files);
  return runner;
}

describe('a race', () => {
  it('adds up the size of every piece and times every round', async () => {
    const contenders = [{ name: 'pad', run: padded, restore: unpadded }];
    const runner = await prepared({ split: (file) => splitEvery(2, file), contenders });
    await runner.runRound();
    await runner.runRound();
    const twoTimes = [expect.any(Number), expect.any(Number)];
    expect(runner.results()).toEqual([
      { name: 'pad', isOurs: false, compressedBytes: 8, elapsedMs: [twoTimes] },
    ]);
  });

  it('fails on a decoder whose output is wrong', async () => {
    const contenders = [{ name: 'backwards', run: (input) => unpadded(input).reverse() }];
    const runner = await prepared({ compressInput: padded, contenders });
    await expect(runner.runRound()).rejects.toThrow('backwards gave wrong bytes for five');
  });

  it('checks the kept output of a decoder whose timed run keeps none', async () => {
    const raceWith = (runAndKeep) =>
      prepared({
        compressInput: padded,
        contenders: [{ name: 'lender', run: () => new Uint8Array(0), runAndKeep }],
      });
    await expect((await raceWith(unpadded)).runRound()).resolves.toBeUndefined();
    await expect((await raceWith(padded)).runRound()).rejects.toThrow('lender gave wrong bytes for five');
  });

  it('fails on an encoder whose output does not restore', async () => {
    const runner = await prepared({
      contenders: [{ name: 'lossy', run: unpadded, restore: (data) => data }],
    });
    await expect(runner.runRound()).rejects.toThrow('lossy gave wrong bytes for five');
  });
});
