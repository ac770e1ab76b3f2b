import { expect, it } from 'vitest';
import { generateSample } from './generate.ts';

it.each(['logs', 'records', 'prose', 'integers', 'noise'])('%s depend on the seed alone', (kind) => {
  const sample = generateSample(kind, 10_001);
  expect(sample.length).toBeGreaterThan(9000);
  expect(sample.length).toBeLessThanOrEqual(10_001);
  expect(generateSample(kind, 10_001)).toEqual(sample);
  expect(generateSample(kind, 10_001, 2)).not.toEqual(sample);
});

it('writes whole JSON records', () => {
  const lines = new TextDecoder().decode(generateSample('records', 5000)).trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line).id)).toEqual(lines.map((_, index) => 100_000 + index));
});
